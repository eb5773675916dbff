// Builds a patch: the writes that make one side of a comparison match the other (the goal).
import { formatLocation } from '../../model/location';
import type { RegisterMap } from '../../model/map/map';
import { isSelector, type Paging } from '../../model/paging';
import { findReading, readingAt } from '../../model/register-block';
import { inferUnit } from '../../model/register-unit';
import type { Step, ValueStep } from '../../model/sequence-step';
import type { Diff, Side } from './diff';
import { historiesOf, isSameWrite, likelySelector, type Histories } from './overwritten';
import { covering } from './report';

const MOST_NAMED = 8;

export interface Patch {
  steps: Step[];
  /** The registers whose writes are in the patch only because they may select a page. */
  possibleSelectors: bigint[];
}

/**
 * Returns a step that writes a register's final value. Its mask leaves out the bits that are
 * unknown or that change by themselves.
 */
export function finalWrite(diff: Diff, side: Side, index: number): ValueStep | undefined {
  const { address, size, value } = readingAt(side.registers, index);
  if (value === undefined) return undefined;
  const all = 2n ** BigInt((size || 1) * 8) - 1n;
  const mask = (side.knownBits?.get(address) ?? all) & ~(diff.noise?.get(address) ?? 0n);
  const step: ValueStep = { kind: 'value', address, value, size: size || undefined };
  return mask === all ? step : { ...step, value: value & mask, mask };
}

/**
 * Returns, by address, the last write of each differing register on the `goal` side (the one to be
 * matched). If that side may be a write sequence, registers that only it writes are included.
 */
function finalWrites(diff: Diff, goal: 'a' | 'b'): Map<bigint, ValueStep> {
  const [side, other] = [diff[goal], diff[goal === 'a' ? 'b' : 'a']];
  const differing = diff.differences.filter(
    ({ kind, overwritten }) => kind === 'different' && !overwritten,
  );
  const indexes = differing.map(({ inA, inB }) => (goal === 'a' ? inA : inB));
  // Add the registers that only the write sequence has, unless the other side is a live chip. A
  // live chip was read wherever it has a register, so an address that it lacks is invalid.
  const mayLack = side.program && !other.isLive;
  for (const [index, address] of mayLack ? side.registers.addresses.entries() : []) {
    if (!findReading(other.registers, address)) indexes.push(index);
  }
  const steps = indexes.flatMap((index) => finalWrite(diff, side, index) ?? []);
  return new Map(steps.map((step) => [step.address, step]));
}

/**
 * Returns the writes in `goal` that `other` does not repeat: in the same position among the writes
 * to that address, and with the same page selected.
 */
function unmatchedWrites(goal: readonly Step[], other: readonly Step[]): Set<Step> {
  const selector = likelySelector(goal, other);
  const ofOther = historiesOf(other, selector);
  const unmatched = [...historiesOf(goal, selector)].flatMap(([address, writes]) => {
    const theirs = ofOther.get(address) ?? [];
    return writes.filter(
      (write, position) => theirs.length !== writes.length || !isSameWrite(write, theirs[position]),
    );
  });
  return new Set(unmatched.map(({ step }) => step));
}

/**
 * Returns the `needed` writes plus those that may select a page for them. Any register that is
 * written more than once may be the page selector, so its latest write before each kept write is
 * kept too, as is its final write.
 */
function withSelectingWrites(
  program: readonly Step[],
  needed: Set<Step>,
  histories: Histories,
): Set<Step> {
  const kept = new Set<Step>();
  const keptAtNextWrite = new Map<bigint, number>();
  for (const step of needed.size > 0 ? [...program].reverse() : []) {
    if (step.kind !== 'value') continue;
    const isRepeated = histories.get(step.address)!.length > 1;
    const mayMatter = keptAtNextWrite.get(step.address) !== kept.size || step.mask !== undefined;
    if (needed.has(step) || (isRepeated && mayMatter)) kept.add(step);
    keptAtNextWrite.set(step.address, kept.size);
  }
  return kept;
}

/**
 * Returns the writes that `writeFor` keeps, in sequence order. A delay is kept only if the write
 * before it is.
 */
function inOrder(
  program: readonly Step[],
  writeFor: (step: ValueStep) => ValueStep | undefined,
): Step[] {
  let isAfterWrite = false;
  return program.flatMap((step): Step[] => {
    if (step.kind === 'delay') return isAfterWrite && step.ms > 0 ? [step] : [];
    const write = step.kind === 'value' ? writeFor(step) : undefined;
    isAfterWrite = write !== undefined;
    return write ? [write] : [];
  });
}

/**
 * Builds the writes that make the other side match the `goal` side. Read-only registers and noisy
 * bits are left out, and a sequence's writes keep their order.
 */
export function patchTowards(
  diff: Diff,
  goal: 'a' | 'b',
  map: RegisterMap,
  paging?: Paging,
): Patch {
  const { registers, program, mayHidePages } = diff[goal];
  const unit = inferUnit(registers);
  const isWritable = ({ address }: ValueStep): boolean =>
    !isSelector(paging, address) && covering(map, unit, address)?.register.access !== 'read-only';
  const finals = finalWrites(diff, goal);
  if (!program) return { steps: [...finals.values()].filter(isWritable), possibleSelectors: [] };

  const histories = historiesOf(program);
  const isLast = (step: ValueStep): boolean => histories.get(step.address)!.at(-1)!.step === step;
  const isRepeated = (step: ValueStep): boolean => histories.get(step.address)!.length > 1;
  const writes = program.filter((step) => step.kind === 'value').filter(isWritable);
  const needed = new Set<Step>(writes.filter((step) => finals.has(step.address) && isLast(step)));
  const others = diff[goal === 'a' ? 'b' : 'a'].program;
  if (mayHidePages && others) {
    const unmatched = unmatchedWrites(program, others);
    for (const step of writes)
      if (unmatched.has(step) && diff.counts.different + finals.size > 0) needed.add(step);
  }
  const kept = mayHidePages ? withSelectingWrites(program, needed, histories) : needed;
  const steps = inOrder(program, (step) => {
    if (!kept.has(step)) return undefined;
    const asWritten: ValueStep = { ...step, spread: undefined, continues: undefined };
    return mayHidePages && isRepeated(step) ? asWritten : (finals.get(step.address) ?? asWritten);
  });
  const extra = [...kept].filter((step) => !needed.has(step)) as ValueStep[];
  return { steps, possibleSelectors: [...new Set(extra.map(({ address }) => address))] };
}

export function describeSelectors(
  { possibleSelectors }: Patch,
  addressBytes?: number,
): string | undefined {
  if (possibleSelectors.length === 0) return undefined;
  const addresses = possibleSelectors
    .slice(0, MOST_NAMED)
    .map((address) => formatLocation(address, addressBytes));
  const more = possibleSelectors.length > MOST_NAMED ? ' and others' : '';
  return `The writes to ${addresses.join(', ')}${more} are kept, since they may select a page. If one resets the chip, apply the whole file instead`;
}
