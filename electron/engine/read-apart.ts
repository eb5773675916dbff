// Reads a value whose registers cannot travel in one message.
import type { Problem } from '@shared/model/reading';
import { setProblem } from '@shared/model/register-block';
import { Tie, type ReadPlan } from './read-plan';

const ATTEMPTS = 6;

export const UNSETTLED: Problem = {
  cause: `The value cannot be read in one message, and changed during each of ${ATTEMPTS} readings`,
  errno: 'EAGAIN',
  cure: 'Read its registers one at a time, or use a route with bursts.',
};

/** Reads one register into the plan. It gives false if that failed, and has then marked it. */
type ReadOne = (index: number) => boolean;

type Finding = 'failed' | 'upper moved' | 'lowest wanders' | 'whole';

/**
 * The lowest register is read between readings of the others, twice after it so that a value that
 * alternates in step with the reads does not pass for one that held still. It may still have left
 * and come back, so the lowest must then read the same again, or go on one way as a counter does.
 */
function attemptReading(values: BigUint64Array, highFirst: number[], readOne: ReadOne): Finding {
  const readEach = (indexes: number[]): boolean => indexes.map(readOne).every(Boolean);
  if (!readEach(highFirst)) return 'failed';
  const first = highFirst.map((index) => values[index]!);
  const [upper, lowest] = [highFirst.slice(0, -1), highFirst.at(-1)!];
  for (let reading = 0; reading < 2; reading++) {
    if (!readEach(upper)) return 'failed';
    if (upper.some((index, at) => values[index] !== first[at])) return 'upper moved';
  }

  const between = values[lowest]!;
  if (!readOne(lowest)) return 'failed';
  const second = values[lowest]!;
  if (second === between) return 'whole';
  if (!readOne(lowest)) return 'failed';
  const third = values[lowest]!;
  values[lowest] = between;
  return (second - between) * (third - second) > 0n ? 'whole' : 'lowest wanders';
}

export function readApart(plan: ReadPlan, from: number, to: number, readOne: ReadOne): void {
  const { block, risky, ties } = plan;
  const all = Array.from({ length: to - from }, (_, offset) => from + offset);
  const markTorn = (): void => void (block.torn ??= new Uint8Array(risky.length)).fill(1, from, to);
  block.torn?.fill(0, from, to);
  if (all.some((index) => risky[index])) {
    if (all.map(readOne).every(Boolean)) markTorn();
    return;
  }

  const highFirst = ties[from + 1] === Tie.lowFirst ? [...all].reverse() : all;
  let upperMoved = false;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const finding = attemptReading(block.values, highFirst, readOne);
    if (finding === 'failed' || finding === 'whole') return;
    upperMoved ||= finding === 'upper moved';
  }
  // Noise in the lowest register alone never settles, and is worth seeing.
  if (!upperMoved) return markTorn();
  for (const index of all) setProblem(block, index, UNSETTLED);
}
