// Compares every write to each address in two sequences. If a chip's paging is unknown, two
// registers may share an address, so comparing only the last value could miss a difference.
import { hex } from '../../base/numbers';
import { formatLocation } from '../../model/location';
import type { Step, ValueStep } from '../../model/sequence-step';

/** The most registers to try as the page selector. Each one costs a pass over both sequences. */
const MAX_CANDIDATES = 16;
const MOST_SHOWN = 4;
const USUAL_SELECTORS = [0xfdn, 0xfen, 0xffn];

export interface Write {
  step: ValueStep;
  /** The value of the likely page selector at the time of this write. */
  under?: bigint;
}

/** A difference between earlier writes that the final values do not show, formatted for display. */
export interface Overwritten {
  address: bigint;
  a: string;
  b: string;
  when: string;
  bits: bigint;
}

export type Histories = Map<bigint, Write[]>;

export function historiesOf(steps: readonly Step[], selector?: bigint): Histories {
  const histories: Histories = new Map();
  let under: bigint | undefined;
  for (const step of steps) {
    if (step.kind !== 'value') continue;
    const history = histories.get(step.address) ?? [];
    histories.set(step.address, history);
    history.push({ step, under: step.address === selector ? undefined : under });
    if (step.address === selector) under = step.value;
  }
  return histories;
}

/**
 * Counts the addresses that would be written on more than one page if the register at `selector`
 * were the page selector.
 */
function countSeparated(steps: readonly Step[], selector: bigint): number {
  const isSeparated = (history: Write[]): boolean =>
    new Set(history.flatMap(({ under }) => under ?? [])).size > 1;
  return [...historiesOf(steps, selector).values()].filter(isSeparated).length;
}

/**
 * Guesses the page selector: the register whose changes best explain why other addresses are
 * written more than once.
 */
export function likelySelector(a: readonly Step[], b: readonly Step[]): bigint | undefined {
  const changing = [...historiesOf([...a, ...b])]
    .filter(([, history]) => history.some(({ step }) => step.value !== history[0]!.step.value))
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([address]) => address);
  const usual = changing.filter((address) => USUAL_SELECTORS.includes(address));
  let best = { address: usual[0], score: 0 };
  for (const address of usual.length > 0 ? usual : changing.slice(0, MAX_CANDIDATES)) {
    const score = Math.max(countSeparated(a, address), countSeparated(b, address));
    if (score > best.score) best = { address, score };
  }
  return best.address;
}

/** Returns a register at a usual address of page selectors to which the steps write several values. */
export function usualSelectorIn(steps: readonly Step[]): bigint | undefined {
  const selector = likelySelector(steps, []);
  return USUAL_SELECTORS.find((address) => address === selector);
}

export function isSameWrite(one: Write | undefined, other: Write | undefined): boolean {
  if (!one || !other || one.under !== other.under) return false;
  return one.step.value === other.step.value && one.step.mask === other.step.mask;
}

function listValues(writes: Write[]): string {
  const shown = writes.slice(0, MOST_SHOWN).map(({ step }) => hex(step.value, step.size));
  return shown.join(', ') + (writes.length > MOST_SHOWN ? ', …' : '') || 'none';
}

/**
 * Returns the parts of two write histories that differ, without their common start and end. Parts
 * of equal length are paired write by write.
 */
function differingParts(a: Write[], b: Write[]): [Write[], Write[]][] {
  let [start, end] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (start < shorter && isSameWrite(a[start], b[start])) start++;
  while (start + end < shorter && isSameWrite(a.at(-1 - end), b.at(-1 - end))) end++;
  const [one = [], other = []] = [a, b].map((writes) => writes.slice(start, writes.length - end));
  if (one.length !== other.length) return [[one, other]];
  return one.flatMap((write, at) =>
    isSameWrite(write, other[at]) ? [] : [[[write], [other[at]!]]],
  );
}

function describeLocation([a]: Write[], [b]: Write[], selector: bigint | undefined): string {
  const under = (write: Write | undefined): string | undefined =>
    write?.under === undefined
      ? undefined
      : `under ${formatLocation(selector!)} = ${hex(write.under)}`;
  if (!a || !b || a.under === b.under)
    return ['overwritten later', under(a ?? b)].filter(Boolean).join(', ');
  return `A writes it ${under(a) ?? 'first'}, B ${under(b) ?? 'first'}`;
}

export function findOverwritten(stepsA: readonly Step[], stepsB: readonly Step[]): Overwritten[] {
  const selector = likelySelector(stepsA, stepsB);
  const ofB = historiesOf(stepsB, selector);
  return [...historiesOf(stepsA, selector)].flatMap(([address, a]) => {
    const b = ofB.get(address) ?? [];
    if (b.length === 0 || [...a, ...b].every((write) => isSameWrite(write, a[0]))) return [];
    // Skip the last write of each side if both are on one page: `diffFinalValues` compares those.
    const end = a.at(-1)!.under === b.at(-1)!.under ? -1 : undefined;
    return differingParts(a.slice(0, end), b.slice(0, end)).map(([one, other]) => ({
      address,
      a: listValues(one),
      b: listValues(other),
      when: describeLocation(one, other, selector),
      bits: (one[0]?.step.value ?? 0n) ^ (other[0]?.step.value ?? 0n),
    }));
  });
}
