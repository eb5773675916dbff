// Searches on a simulated chip with a hidden cause, for the tests and the benchmark.
import type { Candidate, Trial, Verdict } from '../../../model/bisect';
import { masksOf, problemOf } from '../bit-sets';
import { nextStep, type Outcome } from '../search';

export type Random = () => number;

/** Returns a generator of numbers from 0 to 1 that a seed repeats (a 32-bit xorshift). */
export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Returns 8-bit registers that differ in random bits, four of them on average. */
export function differingRegisters(random: Random, length: number): Candidate[] {
  return Array.from({ length }, (_, index) => {
    const good = BigInt(Math.floor(random() * 256));
    return {
      address: BigInt(index),
      size: 1,
      good,
      bad: good ^ BigInt(1 + Math.floor(random() * 255)),
    };
  });
}

/** Picks one differing bit in each of `count` registers, and returns a mask for every candidate. */
export function hideCause(random: Random, candidates: Candidate[], count: number): bigint[] {
  const masks = candidates.map(() => 0n);
  while (masks.filter(Boolean).length < count) {
    const index = Math.floor(random() * candidates.length);
    const { good, bad } = candidates[index]!;
    let bit = 0n;
    while (bit === 0n) bit = (1n << BigInt(Math.floor(random() * 8))) & (good ^ bad);
    masks[index] = bit;
  }
  return masks;
}

export function covers(fixed: bigint[], cause: bigint[]): boolean {
  return cause.every((mask, index) => (fixed[index]! & mask) === mask);
}

/** Makes every trial that the search asks for. `judge` gets each candidate's mask of good bits. */
export function searchWith(
  candidates: Candidate[],
  judge: (fixed: bigint[]) => Verdict,
  repeats = false,
): { outcome: Outcome; cause?: bigint[]; trials: Trial[] } {
  const problem = problemOf({ candidates, repeats });
  const trials: Trial[] = [];
  for (;;) {
    const step = nextStep(problem, trials);
    if ('kind' in step) {
      const cause = step.kind === 'found' ? masksOf(candidates, step.cure) : undefined;
      return { outcome: step, cause, trials };
    }
    trials.push({ fixed: step.fixed, verdict: judge(masksOf(candidates, step.fixed)) });
  }
}
