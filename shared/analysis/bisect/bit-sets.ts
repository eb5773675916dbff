// Converts between candidates and the sets of differing bits that the search works on.
import { isBitSet, setBitsOf } from '../../base/bits';
import type { BisectLog, BitSet, Candidate } from '../../model/bisect';
import type { Problem } from './search';

const PLL_NAME = /PLL|CK_DIV|CLK_DIV/i;
/** The trials that prove the ends, the ends again, and the cure. */
const PROOFS = 5;
/** About how many times each trial is made for a fault that comes and goes. */
const USUAL_REPEATS = 9;

/** Returns for each candidate one set for each of its differing bits. */
function singleBits(candidates: readonly Candidate[]): BitSet[][] {
  let next = 0n;
  return candidates.map(({ good, bad }) => setBitsOf(good ^ bad).map(() => 1n << next++));
}

/**
 * A PLL's registers stay together at first, since half of one setting and half of another rarely
 * gives a working clock. Then come the candidates, and last their bits.
 */
export function problemOf({
  candidates,
  repeats,
}: Pick<BisectLog, 'candidates' | 'repeats'>): Problem {
  const bits = singleBits(candidates);
  const values = bits.map((own) => own.reduce((all, set) => all | set, 0n));
  const groups = new Map<number | 'pll', BitSet>();
  candidates.forEach(({ name = '' }, index) => {
    const key = PLL_NAME.test(name) ? 'pll' : index;
    groups.set(key, (groups.get(key) ?? 0n) | values[index]!);
  });
  return { levels: [[...groups.values()], values, bits.flat()], repeats };
}

/** Returns for each candidate the mask of its bits that are in the set. */
export function masksOf(candidates: readonly Candidate[], fixed: BitSet): bigint[] {
  let position = 0;
  return candidates.map(({ good, bad }) =>
    setBitsOf(good ^ bad)
      .filter(() => isBitSet(fixed, position++))
      .reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n),
  );
}

/** Estimates the number of trials if the cause is one bit. */
export function expectedTrials({ levels, repeats }: Problem): number {
  const bitCount = levels.at(-1)!.length;
  // Halving takes log2(n) trials, and the register and then the bit are each tried alone.
  const once = PROOFS + Math.round(Math.log2(bitCount)) + Math.min(bitCount - 1, 2);
  return repeats ? once * USUAL_REPEATS : once;
}
