import { bytesToValue } from '../../../base/bits';
import { count } from '../../../base/text';
import type { StepList, ValueStep } from '../../../model/sequence-step';
import type { Findings } from '../../reading/findings';
import type { Format } from '../../reading/format';
import {
  BEFORE_FIRST_WRITE,
  chooseBusAddress,
  chooseNamed,
  forOtherAddress,
  Section,
} from '../../reading/sections';
import type { Message } from './i2c-tools';
import { Script, type Deed } from './script';
import { toolNumber } from './variables';

const SIGN =
  /\b(?:i2ctransfer|i2cset)["']?(?:[ \t]{1,8}[-\d$"\\]|$)|\bv4l2-dbg\b[^\n]{0,200} (?:-s|--set-register)/im;
const STATED_WIDTH =
  /^#[ \t]Register[ \t]addresses[ \t]have[ \t](8|16|24|32|40|48|56|64)[ \t]bits/im;
const WIDEST_VALUE = 8;

/** The bus or V4L2 chip. A variable for the bus address may name any chip, so it counts too. */
function placeOf(deed: Deed): string | undefined {
  if (deed.kind !== 'message') return deed.kind === 'write' ? deed.chip : undefined;
  const { bus, chip } = deed.message;
  return typeof chip === 'string' ? `bus ${bus} at ${chip}` : `bus ${bus}`;
}

function busAddressOf(deed: Deed): number | undefined {
  return deed.kind === 'message' && typeof deed.message.chip === 'number'
    ? deed.message.chip
    : undefined;
}

/** Keeps the delays too, except those that only other chips were waiting for. */
function without(
  deeds: Deed[],
  reasonFor: (deed: Deed) => string | undefined,
  findings: Findings,
): Deed[] {
  const kept: Deed[] = [];
  for (const [index, deed] of deeds.entries()) {
    const isOrphan = kept.length === 0 && index > 0;
    const reason =
      deed.kind === 'delay' ? (isOrphan ? BEFORE_FIRST_WRITE : undefined) : reasonFor(deed);
    if (reason === undefined) kept.push(deed);
    else findings.list(deed, reason);
  }
  return kept;
}

function forOnePlace(deeds: Deed[], findings: Findings): Deed[] | undefined {
  const writes = new Map<string, number>();
  for (const place of deeds.map(placeOf)) {
    if (place !== undefined) writes.set(place, (writes.get(place) ?? 0) + 1);
  }
  if (writes.size < 2) return deeds;
  findings.checkSections(writes.size);
  const places = [...writes].map(([name, amount]) => ({ name, amount }));
  const chosen = chooseNamed(
    places,
    'Which bus or chip?',
    ({ amount }) => count(amount, 'write'),
    findings,
  );
  if (!chosen) return undefined;
  return without(
    deeds,
    (deed) => (placeOf(deed) === chosen.name ? undefined : `it is for ${placeOf(deed)!}`),
    findings,
  );
}

/** The address widths under which the messages could be writes. */
function possibleWidths(messages: Message[], text: string): number[] {
  const stated = STATED_WIDTH.exec(text)?.[1];
  if (stated !== undefined) return [Number(stated)];
  const widths = [8];
  if (messages.some(({ bytes, hasByteAddress }) => bytes.length > 2 && !hasByteAddress))
    widths.push(16);
  const hasLongMessage = messages.some(({ bytes }) => bytes.length > 4);
  if (hasLongMessage && messages.every(({ bytes }) => bytes.length >= 4)) widths.push(32);
  return widths;
}

/** Bytes after the first go to the following addresses, unless the comment says otherwise. */
function stepsOf(
  { bytes, masks }: Message,
  comment: string,
  addressBytes: number,
): ValueStep[] | string {
  if (bytes.length <= addressBytes) return 'it only sets the address for a read';
  if (masks?.slice(0, addressBytes).some((mask) => mask !== 0xff))
    return 'its mask covers the address';
  const first = bytesToValue(bytes.slice(0, addressBytes), 'big');
  const shape = /^(one\sregister,\s)?(high|low)\sbyte\sfirst$/i.exec(comment);
  const order = shape?.[2]?.toLowerCase() === 'low' ? 'little' : 'big';
  const steps: ValueStep[] = [];
  for (let at = addressBytes; at < bytes.length; at += WIDEST_VALUE) {
    const data = bytes.slice(at, at + WIDEST_VALUE);
    const address = first + BigInt(at - addressBytes);
    const step: ValueStep = {
      kind: 'value',
      address,
      value: bytesToValue(data, order),
      size: data.length,
    };
    if (data.length > 1 && !shape?.[1]) step.spread = order;
    if (at > addressBytes) step.continues = true;
    if (masks) {
      step.mask = bytesToValue(masks.slice(at, at + WIDEST_VALUE), order);
      step.value &= step.mask;
    }
    steps.push(step);
  }
  return steps;
}

function toSection(deeds: Deed[], addressBits: number, findings: Findings): Section {
  const section = new Section(undefined, findings);
  for (const deed of deeds) {
    const steps =
      deed.kind === 'message' ? stepsOf(deed.message, deed.comment, addressBits / 8) : [deed.step];
    for (const step of typeof steps === 'string' ? [steps] : steps) section.add(deed, step);
  }
  section.listUnused();
  return section;
}

function read(text: string, findings: Findings): StepList | undefined {
  const all = forOnePlace(new Script(text, findings).deeds, findings);
  const chip = all && chooseBusAddress(all.map(busAddressOf), findings);
  if (!all || !chip) return undefined;
  const deeds = without(
    all,
    (deed) => {
      const address = busAddressOf(deed) ?? chip.busAddress;
      return address === chip.busAddress ? undefined : forOtherAddress(address!);
    },
    findings,
  );

  const messages = deeds.flatMap((deed) => (deed.kind === 'message' ? [deed.message] : []));
  const list: StepList = { kind: 'sequence', ...chip, steps: [] };
  if (messages.length > 0) {
    list.inMessages = true;
    const choices = possibleWidths(messages, text).map((value) => ({
      value,
      label: `${value} bits`,
    }));
    list.addressBits = findings.ask(
      'addressBits',
      "How wide are the chip's register addresses?",
      choices,
    );
    if (list.addressBits === undefined) return undefined;
    const bus = toolNumber(messages[0]!.bus);
    if (bus !== undefined) list.bus = Number(bus);
  }
  list.steps = toSection(deeds, list.addressBits ?? 0, findings).entries.map(({ step }) => step);
  // Delays alone are what is left of a script whose writes could not be read.
  return list.steps.some(({ kind }) => kind === 'value') ? list : undefined;
}

export const SHELL_SCRIPT: Format = {
  name: 'shell script',
  matches: (text) => SIGN.test(text),
  read,
};
