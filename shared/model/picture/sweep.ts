import { type Failure, refusal } from '../../base/failure';
import { MAX_SWEEP_STEPS } from '../../base/limits';

export interface SweepPoint {
  asked: bigint;
  /** What was read back, or what the driver took. Unset if that is not known. */
  taken?: bigint;
  /** By channel. Unset if no whole frame came. */
  means?: Record<string, number>;
  intervalMs?: number;
}

export interface SweepResult {
  /** The value before the sweep. */
  earlier: bigint;
  points: SweepPoint[];
  /** Set if it ended early. */
  stoppedBy?: Failure;
  /** Set if the value could not be put back. */
  notPutBack?: Failure;
}

/** Both ends are among them. */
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
