// Converts the bytes of I2C write messages to steps. Both scripts and traces use this.
import { bytesToValue } from '../../base/bits';
import { hex } from '../../base/numbers';
import { count } from '../../base/text';
import type { Step, StepList, ValueStep } from '../../model/sequence-step';
import { PauseMarker } from '../../model/trace/pauses';
import { linesForChips, listOfEntries, without, type Destination } from './chips';
import type { Findings } from './findings';
import { ALL_CHIPS } from './imported';
import type { Line } from './lines';
import { chooseNamed, Section } from './sections';

const WIDEST_VALUE = 8;

/** One I2C write message. How many of its bytes are the register address is decided later. */
export interface WrittenBytes {
  bytes: number[];
  /** For each byte, a mask of the bits to write. The other bits keep their current value. */
  masks?: number[];
  /**
   * The command that sent the bytes implies a one-byte register address, as SMBus byte-data writes
   * do.
   */
  hasByteAddress?: boolean;
  /** The script's comment on the line, which may state the byte order ("low byte first"). */
  comment?: string;
}

/** One action of a script or trace: a decoded write or delay (`step`), or a raw I2C `message`. */
export interface BusAction extends Line, Destination {
  /** The name of the bus or V4L2 chip that the action is for, such as "bus 1". */
  place?: string;
  bus?: number;
  step?: Step;
  message?: WrittenBytes;
  /** When the action began, in seconds. Set only for traces. */
  time?: number;
}

/**
 * Returns a chip's register address width in bits, as `stated` by the file or as `likely` from the
 * chip's reads.
 */
export type WidthOf = (busAddress: number | undefined) => { stated?: number; likely?: number };

function forOnePlace(actions: BusAction[], findings: Findings): BusAction[] | undefined {
  const writes = new Map<string, number>();
  for (const { place } of actions) {
    if (place !== undefined) writes.set(place, (writes.get(place) ?? 0) + 1);
  }
  if (writes.size < 2) return actions;
  findings.checkSections(writes.size);
  const { busAddress = findings.hints.busAddress } = findings.answers;
  const ofChip = new Set(
    actions.filter((action) => action.busAddress === (busAddress ?? -1)).map(({ place }) => place),
  );
  const places = [...writes].map(([name, amount]) => ({ name, amount }));
  const usual = ofChip.size === 1 ? places.find(({ name }) => ofChip.has(name)) : undefined;
  const describe = ({ amount }: { amount: number }): string => count(amount, 'write');
  const chosen = chooseNamed(places, 'Which bus or chip?', describe, findings, { usual });
  const reasonFor = ({ place }: BusAction): string | undefined =>
    place === chosen?.name ? undefined : `it is for ${place!}`;
  return chosen && without(actions, reasonFor, findings);
}

/** The register address widths, in bits, with which the messages could be register writes. */
function possibleWidths(messages: WrittenBytes[], likely: number | undefined): number[] {
  const widths = new Set([8, likely ?? 8]);
  if (messages.some(({ bytes, hasByteAddress }) => bytes.length > 2 && !hasByteAddress))
    widths.add(16);
  const hasLongMessage = messages.some(({ bytes }) => bytes.length > 4);
  if (hasLongMessage && messages.every(({ bytes }) => bytes.length >= 4)) widths.add(32);
  return [...widths];
}

function askWidth(
  widths: number[],
  whose: string,
  usual: number | undefined,
  findings: Findings,
): number | undefined {
  const choices = widths.map((value) => ({ value, label: `${value} bits` }));
  return findings.ask('addressBits', `How wide are ${whose} register addresses?`, choices, {
    usual,
  });
}

/**
 * Finds each chip's register address width in bits, keyed by bus address. With several chips, one
 * question covers all those whose width is unknown. Undefined until the user answers.
 */
function findWidths(
  actions: BusAction[],
  isForAll: boolean,
  widthOf: WidthOf,
  findings: Findings,
): Map<number | undefined, number> | undefined {
  const sent = actions.filter(({ message }) => message);
  const chips = [...new Set(sent.map(({ busAddress }) => busAddress))];
  const widths = new Map<number | undefined, number | undefined>();
  for (const chip of chips) {
    const messages = sent
      .filter(({ busAddress }) => busAddress === chip)
      .map(({ message }) => message!);
    const { stated, likely } = widthOf(chip);
    const possible = stated === undefined ? possibleWidths(messages, likely) : [stated];
    const hinted = possible.find((bits) => bits === findings.hints.addressBitsAt?.get(chip!));
    if (!isForAll) widths.set(chip, askWidth(possible, "the chip's", likely, findings));
    else widths.set(chip, possible.length === 1 ? possible[0] : (hinted ?? likely));
  }
  const open = chips.filter((chip) => widths.get(chip) === undefined);
  if (open.length > 0) {
    const whose = open.map((chip) => `${hex(chip ?? 0)}'s`).join(' and ');
    const answer = isForAll ? askWidth([8, 16, 32], whose, undefined, findings) : undefined;
    if (answer === undefined) return undefined;
    for (const chip of open) widths.set(chip, answer);
  }
  return widths as Map<number | undefined, number>;
}

/**
 * Converts a write message to steps of up to 8 bytes. The data bytes go to consecutive addresses,
 * unless the script's comment says "one register".
 */
function stepsOf(
  { bytes, masks, comment = '' }: WrittenBytes,
  addressBytes: number,
): ValueStep[] | string {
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

export function readBusActions(
  all: BusAction[],
  widthOf: WidthOf,
  findings: Findings,
): StepList | undefined {
  const ofPlace = forOnePlace(all, findings);
  const chosen = ofPlace && linesForChips(ofPlace, findings);
  const widths =
    chosen && findWidths(chosen.lines, chosen.busAddress === ALL_CHIPS, widthOf, findings);
  if (!chosen || !widths) return undefined;
  const section = new Section(undefined, findings);
  const pauses = new PauseMarker();
  for (const action of chosen.lines) {
    const { busAddress, message } = action;
    const addressBits = message ? widths.get(busAddress)! : action.addressBits;
    if (message && message.bytes.length <= addressBits! / 8) {
      section.leaveOut(action, 'it only sets the address for a read', false);
      continue;
    }
    const steps = message ? stepsOf(message, addressBits! / 8) : [action.step!];
    if (typeof steps === 'string') {
      section.leaveOut(action, steps, true);
      continue;
    }
    for (const step of steps) {
      section.add(action, pauses.mark(step, action.time), { busAddress, addressBits });
    }
  }
  section.listUnused();
  // If only delays were parsed, the script's writes could not be, so there is no usable sequence.
  if (section.writes === 0) return undefined;
  const list: StepList = { kind: 'sequence', ...listOfEntries(section.entries, chosen.busAddress) };
  const { bus } = chosen.lines.find((action) => action.bus !== undefined) ?? {};
  return {
    ...list,
    ...(bus !== undefined && { bus }),
    ...(widths.size > 0 && { inMessages: true }),
  };
}
