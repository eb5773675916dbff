import { nameOfErrno } from '../../base/errno';
import type { GapStep, ValueStep } from '../../model/sequence-step';
import { failedRead } from '../reading/row-steps';

const MAX_ERRNO = 4095n;

/** Many drivers hand back a failed read's negative errno as if it were the value. */
export function errnoIn(value: bigint, size: number | undefined): number | undefined {
  const widths = size !== undefined && size < 4 ? [64, 32] : [64];
  const errno = widths
    .map((width) => (1n << BigInt(width)) - value)
    .find((negated) => negated > 0n && negated <= MAX_ERRNO);
  return errno === undefined ? undefined : Number(errno);
}

/** What v4l2-dbg printed for a register, in a cell of `size` bytes if it had one. */
export function printedValue(address: bigint, value: bigint, size?: number): ValueStep | GapStep {
  if (size !== undefined && value >> BigInt(size * 8) === 0n) {
    return { kind: 'value', address, value, size };
  }
  const errno = errnoIn(value, size);
  if (errno === undefined) return { kind: 'value', address, value };
  return failedRead(address, nameOfErrno(errno));
}
