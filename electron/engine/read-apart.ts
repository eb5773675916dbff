// Reads a value whose registers cannot travel in one message.
import { setProblem, type Problem } from '@shared/registers';
import { Tie, type ReadPlan } from './read-plan';

const ATTEMPTS = 6;

export const UNSETTLED: Problem = {
  cause: `The value cannot be read in one message, and changed during each of ${ATTEMPTS} readings`,
  errno: 'EAGAIN',
  cure: 'Read its registers one at a time, or use a route with bursts.',
};

/**
 * The lowest register is read between two readings of the others. If those agree, all were one
 * value at that moment, however fast the lowest counts. A third reading keeps a value that
 * alternates in step with the reads from passing for one that held still.
 * `readOne` gives false if it failed, and has then marked the register.
 */
export function readApart(
  { block, risky, ties }: ReadPlan,
  from: number,
  to: number,
  readOne: (index: number) => boolean,
): void {
  const all = Array.from({ length: to - from }, (_, offset) => from + offset);
  const readEach = (indexes: number[]): boolean => indexes.map(readOne).every(Boolean);
  if (all.some((index) => risky[index])) {
    if (readEach(all)) (block.torn ??= new Uint8Array(risky.length)).fill(1, from, to);
    return;
  }

  const highFirst = ties[from + 1] === Tie.lowFirst ? [...all].reverse() : all;
  const upper = highFirst.slice(0, -1);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (!readEach(highFirst)) return;
    const first = upper.map((index) => block.values[index]);
    let heldStill = true;
    for (let reading = 0; reading < 2 && heldStill; reading++) {
      if (!readEach(upper)) return;
      heldStill = upper.every((index, at) => block.values[index] === first[at]);
    }
    if (heldStill) return;
  }
  for (const index of all) setProblem(block, index, UNSETTLED);
}
