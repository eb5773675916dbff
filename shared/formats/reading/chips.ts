// Works out which chip (I2C bus address) each step of a file is for.
import { hex } from '../../base/numbers';
import { count } from '../../base/text';
import { describeAddress, FIRST_ADDRESS, LAST_ADDRESS } from '../../model/bus-address';
import type { AddressedChip, Step, StepList } from '../../model/sequence-step';
import type { Choice, Findings } from './findings';
import { ALL_CHIPS, type Choices } from './imported';
import type { Line } from './lines';

export interface Destination {
  busAddress?: number;
  /** The file does not say whether `busAddress` is in 7-bit form or in 8-bit (shifted) form. */
  mayBe8Bit?: boolean;
  addressBits?: number;
}

/** A step with the line that it came from. */
export interface Entry extends Line, Destination {
  step: Step;
}

const BEFORE_FIRST_WRITE = 'this delay follows only writes to another chip';

/**
 * Converts an I2C address as written in a file. `bits` says whether it is in 7-bit or 8-bit form,
 * if the file says. Returns a reason string if the address is out of range.
 */
export function destinationOf(written: bigint, bits?: 7 | 8): Destination | string {
  const busAddress = Number(bits === 8 ? written >> 1n : written);
  const last = bits === undefined ? LAST_ADDRESS * 2 + 1 : LAST_ADDRESS;
  if (busAddress < FIRST_ADDRESS || busAddress > last)
    return `${hex(written)} is not a valid I2C address`;
  return { busAddress, mayBe8Bit: bits === undefined };
}

/**
 * Resolves I2C addresses that could be in 7-bit or 8-bit (shifted) form. If any is too high for 7
 * bits, all are 8-bit. If there is only one and it could be either, the entries get no address.
 */
function settleAddresses(entries: Entry[]): void {
  const unsure = entries.filter(({ mayBe8Bit }) => mayBe8Bit);
  const written = new Set(unsure.map(({ busAddress }) => busAddress!));
  const are8Bit = [...written].some((address) => address > LAST_ADDRESS);
  for (const entry of unsure) {
    if (are8Bit) entry.busAddress = entry.busAddress! >> 1;
    else if (written.size === 1) entry.busAddress = undefined;
  }
}

/**
 * Asks which chip to read. The result has no `busAddress` if no line names one, and is undefined
 * until the user answers.
 */
function chooseBusAddress(
  lines: readonly Destination[],
  findings: Findings,
  mayBeAll: boolean,
): Pick<Choices, 'busAddress'> | undefined {
  const amounts = new Map<number, number>();
  for (const { busAddress } of lines) {
    if (busAddress !== undefined) amounts.set(busAddress, (amounts.get(busAddress) ?? 0) + 1);
  }
  const wantsAll = findings.answers.busAddress === ALL_CHIPS;
  if (amounts.size === 0 || (amounts.size === 1 && wantsAll))
    return { busAddress: [...amounts.keys()][0] };
  const choices = [...amounts].map(([value, amount]): Choice<'busAddress'> => ({
    value,
    label: `${describeAddress(value)}: ${count(amount, 'line')}`,
  }));
  if (amounts.size > 1 && mayBeAll)
    choices.push({ value: ALL_CHIPS, label: `All ${amounts.size} chips, in the file's order` });
  const busAddress = findings.ask('busAddress', 'Which bus address?', choices);
  return busAddress === undefined ? undefined : { busAddress };
}

/**
 * Removes and reports the lines for which `reasonFor` gives a reason. Delays are kept, except those
 * that come after removed lines and before the first kept line.
 */
export function without<T extends Line & { step?: Step }>(
  lines: T[],
  reasonFor: (line: T) => string | undefined,
  findings: Findings,
): T[] {
  const kept: T[] = [];
  for (const [index, line] of lines.entries()) {
    const ofDelay = kept.length === 0 && index > 0 ? BEFORE_FIRST_WRITE : undefined;
    const reason = line.step?.kind === 'delay' ? ofDelay : reasonFor(line);
    if (reason === undefined) kept.push(line);
    else findings.note(line, reason);
  }
  return kept;
}

/** Keeps the lines for the chosen chip, or for all chips. Undefined until the user has chosen. */
export function linesForChips<T extends Line & Destination & { step?: Step }>(
  lines: T[],
  findings: Findings,
): { busAddress?: number | typeof ALL_CHIPS; lines: T[] } | undefined {
  const mayBeAll = lines.every(({ step, busAddress }) =>
    step?.kind === 'delay' ? true : busAddress !== undefined && step?.kind !== 'gap',
  );
  const chosen = chooseBusAddress(lines, findings, mayBeAll);
  if (!chosen) return undefined;
  if (chosen.busAddress === ALL_CHIPS) return { ...chosen, lines };
  const reasonFor = ({ busAddress }: T): string | undefined =>
    busAddress === undefined || busAddress === chosen.busAddress
      ? undefined
      : `it is for bus address ${hex(busAddress)}`;
  return { ...chosen, lines: without(lines, reasonFor, findings) };
}

function commonWidth(entries: Entry[]): number | undefined {
  const writes = entries.filter(({ step }) => step.kind !== 'delay');
  const widths = new Set(writes.map(({ addressBits }) => addressBits));
  return widths.size === 1 ? [...widths][0] : undefined;
}

/** Builds a step list from the entries that `linesForChips` has chosen. */
export function listOfEntries(
  entries: Entry[],
  busAddress: Choices['busAddress'],
): Omit<StepList, 'kind'> {
  if (busAddress !== ALL_CHIPS)
    return {
      busAddress,
      addressBits: commonWidth(entries),
      steps: entries.map(({ step }) => step),
    };
  const writes = entries.filter(({ step }) => step.kind === 'value');
  const chips = [...new Set(writes.map((entry) => entry.busAddress!))].map(
    (address): AddressedChip => ({
      busAddress: address,
      addressBits: commonWidth(writes.filter((entry) => entry.busAddress === address)),
    }),
  );
  const steps = entries.map((entry) =>
    entry.step.kind === 'value' ? { ...entry.step, busAddress: entry.busAddress } : entry.step,
  );
  return { chips, steps };
}

export function stepsForChips(
  entries: Entry[],
  findings: Findings,
): Omit<StepList, 'kind'> | undefined {
  settleAddresses(entries);
  const chosen = linesForChips(entries, findings);
  return chosen && listOfEntries(chosen.lines, chosen.busAddress);
}
