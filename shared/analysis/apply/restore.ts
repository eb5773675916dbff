// Reads a chip before saved register values are restored, to decide which to write, and builds the
// steps that undo the restore.
import { FailureError, refusal } from '../../base/failure';
import { compareBigints } from '../../base/numbers';
import { inRuns } from '../../base/runs';
import { printable } from '../../base/text';
import type { Span } from '../../model/address-ranges';
import type { Chip } from '../../model/chip';
import { isWrite, type ChipStep, type WriteStep } from '../../model/chip-step';
import { createBlock, findReading, type RegisterBlock } from '../../model/register-block';
import { addressesOf, joinReadings, placeValue } from '../../model/value-placement';
import type { Noise } from '../compare/diff';
import { reachableSpans, type LiveReader } from '../compare/parties';
import { findRepeats } from './repeats';

/** The result of reading a chip before a restore. The plan uses it to leave registers out. */
export interface ChipSurvey {
  /** The chip's present values. If set, only the values that differ from them are written. */
  held?: RegisterBlock;
  noise?: Noise;
}

/** Whether reading this chip's registers returns the values that were written to them. */
export function showsWrittenValues({ readable, noReadBack }: Chip): boolean {
  return readable && !noReadBack;
}

/**
 * Returns the registers that the steps write, for reading them beforehand. A register that is
 * written twice is left out, since it may be a data port that a read would advance.
 */
export function readableSpansOf(chip: Chip, steps: readonly ChipStep[]): Span[] {
  const writes = steps.filter(isWrite);
  const repeats = findRepeats(() => chip, writes);
  const addresses = writes
    .filter((_, index) => !repeats[index]!.earlier && !repeats[index]!.later)
    .flatMap((step) => addressesOf(chip, step));
  return reachableSpans(chip, addresses.sort(compareBigints));
}

/**
 * Returns the chip's present value of the bits that a step writes. Returns undefined if any of the
 * step's registers was not read.
 */
export function heldValue(chip: Chip, step: WriteStep, held: RegisterBlock): bigint | undefined {
  const placement = placeValue(chip, step);
  const readings = placement.parts.flatMap(({ address }) => findReading(held, address) ?? []);
  if (readings.length < placement.parts.length) return undefined;
  const { value } = joinReadings(placement, readings);
  return value === undefined ? undefined : value & (step.mask ?? -1n);
}

function inMessages(steps: readonly ChipStep[]): WriteStep[][] {
  return inRuns(steps.filter(isWrite), (_, step) => step.continues === true);
}

/**
 * Groups the writes of a restore by whether the chip's present value differs, is the same, or was
 * not read. The writes of one bus message stay together.
 */
export function sortByHeldValues(
  chip: Chip,
  steps: readonly ChipStep[],
  held: RegisterBlock,
): Record<'differing' | 'same' | 'unread', WriteStep[]> {
  const sorted = {
    differing: [] as WriteStep[],
    same: [] as WriteStep[],
    unread: [] as WriteStep[],
  };
  for (const message of inMessages(steps)) {
    const values = message.map((step) => heldValue(chip, step, held));
    const isSame = values.every((value, index) => value === message[index]!.value);
    if (values.includes(undefined)) sorted.unread.push(...message);
    else sorted[isSame ? 'same' : 'differing'].push(...message);
  }
  return sorted;
}

/**
 * Returns the writes that undo `steps`, using the values in `before`, last bus message first.
 * `unread` counts the steps that cannot be undone because the earlier value is unknown.
 */
export function reversalOf(
  chip: Chip,
  steps: readonly ChipStep[],
  before: RegisterBlock,
): { steps: WriteStep[]; unread: number } {
  const { differing, unread } = sortByHeldValues(chip, steps, before);
  const earlier = differing.map((step) => ({ ...step, value: heldValue(chip, step, before)! }));
  return { steps: inMessages(earlier).reverse().flat(), unread: unread.length };
}

/** Reads the registers that the steps write. Throws if the chip is unreadable or all reads fail. */
export async function readHeldValues(
  chip: Chip,
  steps: readonly ChipStep[],
  read: LiveReader['read'],
): Promise<RegisterBlock> {
  if (!showsWrittenValues(chip)) {
    throw refusal(
      `The values of ${printable(chip.name)} cannot be read, so it is not known which differ`,
      'Only a restore of all its values is possible.',
    );
  }
  const spans = readableSpansOf(chip, steps);
  const held = spans.length > 0 ? await read(chip, spans) : createBlock(0);
  const failure = held.problems.find(({ skipped }) => !skipped);
  if (!failure || held.outcomes.includes(0)) return held;
  throw new FailureError({
    ...failure,
    cause: `Nothing was written, since the chip could not be read. ${failure.cause}`,
  });
}

/**
 * Reads a chip to find which registers a restore should skip: those that already match, and noisy
 * ones, which change by themselves. Only registers that would be written are sampled for noise.
 */
export async function surveyChip(
  chip: Chip,
  steps: readonly ChipStep[],
  { read, findNoise }: Pick<LiveReader, 'read' | 'findNoise'>,
  onlyDiffering: boolean,
): Promise<ChipSurvey> {
  const held = onlyDiffering ? await readHeldValues(chip, steps, read) : undefined;
  const spans = readableSpansOf(chip, held ? sortByHeldValues(chip, steps, held).differing : steps);
  const noise = spans.length > 0 && chip.readable ? await findNoise?.(chip, spans) : undefined;
  return { held, noise };
}
