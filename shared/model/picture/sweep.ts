import { type Failure, refusal } from '../../base/failure';
import { MAX_SWEEP_STEPS } from '../../base/limits';

export interface SweepPoint {
  asked: bigint;
  /** The register value read back, or the control value that the driver accepted, if known. */
  taken?: bigint;
  /** The mean pixel value of each colour channel. Unset if no complete frame arrived. */
  means?: Record<string, number>;
  intervalMs?: number;
}

export interface SweepResult {
  /** The value that the register or control had before it was swept through a range of values. */
  earlier: bigint;
  points: SweepPoint[];
  /** The reason, if the sweep ended early. */
  stoppedBy?: Failure;
  /** The reason, if the earlier value could not be restored after the sweep. */
  notRestored?: Failure;
}

/**
 * How many frames to skip after each write of a sweep, before measuring. Most sensors apply a new
 * exposure two frames later, and one more frame may be in transit.
 */
export const DEFAULT_SETTLING_FRAMES = 3;
const DEFAULT_STEPS = 16n;

export function defaultStep(from: bigint, to: bigint): bigint {
  return ((to > from ? to - from : from - to) + DEFAULT_STEPS) / DEFAULT_STEPS;
}

export function requireWithin(
  label: string,
  lowest: bigint,
  highest: bigint,
  values: bigint[],
): void {
  if (values.some((value) => value < lowest || value > highest))
    throw refusal(`${label} takes values from ${lowest} to ${highest}`);
}

/** Returns the values of a sweep from `from` to `to`. Both ends are always included. */
export function sweptValues(from: bigint, to: bigint, step: bigint): bigint[] {
  if (step <= 0n) throw refusal('The step must be at least 1');
  if (from === to) throw refusal('The range has only one value');
  const direction = to > from ? 1n : -1n;
  const steps = ((to - from) * direction + step - 1n) / step;
  if (steps >= MAX_SWEEP_STEPS)
    throw refusal(`A sweep has at most ${MAX_SWEEP_STEPS} values`, 'Take a larger step.');
  const values = Array.from(
    { length: Number(steps) },
    (_, at) => from + BigInt(at) * step * direction,
  );
  return [...values, to];
}
