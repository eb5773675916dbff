import { bytesToValue, valueToBytes } from './bits';
import type { ByteOrder } from './profiles/i2c-profile';
import { readings, type Problem, type Reading, type RegisterBlock } from './registers';

/** A register's value: what a dump saw, or what a sequence writes. */
export interface ValueStep {
  kind: 'value';
  address: bigint;
  value: bigint;
  /** In bytes, and only where the source says so. */
  size?: number;
  /** Set where the value's bytes lie at consecutive addresses, as with CCI_REG16. */
  spread?: ByteOrder;
  /** Only these bits change. `value` is in position, with no bits outside the mask. */
  mask?: bigint;
  /** It goes on where the step before ends, in the same message. */
  continues?: boolean;
}

export interface DelayStep {
  kind: 'delay';
  ms: number;
}

/** A register that a dump has no value for. */
export interface GapStep {
  kind: 'gap';
  address: bigint;
  problem: Problem;
}

/** One entry of a dump or a sequence. Order and repeats matter: steps are never sorted or merged. */
export type Step = ValueStep | DelayStep | GapStep;

function stepOfReading({ address, size, value, problem }: Reading): Step {
  return problem
    ? { kind: 'gap', address, problem }
    : { kind: 'value', address, value, size: size || undefined };
}

export function stepsOfBlock(block: RegisterBlock): Step[] {
  return Array.from(readings(block), stepOfReading);
}

/** A spread value gives bytes in their order on the wire, which a chip's wide registers regroup. */
export function inByteOrder(step: ValueStep, order: ByteOrder): ValueStep {
  const { size, spread, value, mask } = step;
  if (!spread || size === undefined) return step;
  const regroup = (whole: bigint): bigint => bytesToValue(valueToBytes(whole, size, spread), order);
  return { ...step, spread: order, value: regroup(value), mask: mask && regroup(mask) };
}

/** Groups neighbours for as long as each belongs with the one before. */
export function inRuns<T>(
  items: readonly T[],
  belongs: (before: T, item: T) => boolean,
): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const [index, item] of items.entries()) {
    if (index > 0 && belongs(items[index - 1]!, item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs;
}
