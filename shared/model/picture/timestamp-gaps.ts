// Finds missed frames from gaps between timestamps. Some drivers number only the buffers that they
// fill, so a missed frame leaves no gap in their sequence numbers.

/** The time from one frame to the next, and how many frame periods the sequence numbers say that is. */
export interface Gap {
  ms: number;
  numbered: number;
  /** False if the frames' numbers do not advance. `numbered` is then 1. */
  hasNumbers: boolean;
}

/** How many gaps on each side are used to judge one. */
export const NEIGHBOURS = 8;
/** How far a period may be from the usual one, as a fraction of that. */
const TOLERANCE = 0.2;

function periodOf({ ms, numbered }: Gap): number {
  return ms / numbered;
}

/**
 * Returns how many frames are missing in `gaps[at]`, beyond those that the numbers show. A long gap
 * counts only if it is a whole number of periods, and the usual period holds on both sides of it.
 * So neither a slow start, a lasting change of the rate nor a late timestamp is taken for a miss.
 */
export function missedIn(gaps: readonly Gap[], at: number): number {
  const before = gaps.slice(Math.max(at - NEIGHBOURS, 0), at).map(periodOf);
  const after = gaps.slice(at + 1, at + 1 + NEIGHBOURS).map(periodOf);
  const sorted = [...before, ...after].sort((a, b) => a - b);
  const usual = sorted[Math.floor((sorted.length - 1) / 3)];
  if (at === 0 || sorted.length < 2 || !usual) return 0;
  const { ms, numbered, hasNumbers } = gaps[at]!;
  const periods = Math.round(ms / usual);
  const isUsual = (period = NaN): boolean => Math.abs(period / usual - 1) <= TOLERANCE;
  // The tolerance grows with the gap, since the frame period is an estimate whose error adds up.
  const isWhole = Math.abs(ms / usual - periods) <= (TOLERANCE * periods) / 2;
  const adjacent = [before.at(-1), after[0]];
  const catchesUp = adjacent.some((period = usual) => period < usual && !isUsual(period));
  // Sequence numbers may well be right, so only a lone gap overrules them.
  const isSteady = hasNumbers
    ? adjacent.every(isUsual)
    : [before, after].every((side) => side.length === 0 || side.some(isUsual));
  return isWhole && isSteady && !catchesUp ? Math.max(periods - numbered, 0) : 0;
}
