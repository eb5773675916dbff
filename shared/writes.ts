import { describeFailure, type Failure } from './failure';
import { hex } from './numbers';
import type { Reading } from './registers';

export interface RegisterWrite {
  address: bigint;
  size: number;
  value: bigint;
}

/** `value` is the whole register, or all the registers of a wide value, also for a field. */
export interface WriteResult extends RegisterWrite {
  /** For a field: the bits that were meant to change, and the fresh read that gave the others. */
  mask?: bigint;
  before?: bigint;
  /** Each register write that the driver accepted. */
  made?: RegisterWrite[];
  /** Set when the write itself was reported as failed. */
  failure?: Failure;
  /** Absent only after a failure. A skipped reading says why there was no read-back. */
  readBack?: Reading;
}

export type WriteVerdict = 'confirmed' | 'differs' | 'unchecked' | 'failed' | 'unknown';

export function judgeWrite({ failure, readBack, value, mask = -1n }: WriteResult): WriteVerdict {
  if (failure?.outcomeUnknown) return 'unknown';
  if (failure || !readBack) return 'failed';
  // Many drivers hide failed writes, so a failed read-back is the only sign of one.
  if (readBack.problem) return readBack.problem.skipped ? 'unchecked' : 'failed';
  return ((readBack.value ^ value) & mask) === 0n ? 'confirmed' : 'differs';
}

export function wentWrong(verdict: WriteVerdict): boolean {
  return verdict === 'failed' || verdict === 'unknown';
}

export function describeWrite({ failure, readBack, value, size, made = [] }: WriteResult): string {
  const written = hex(value, size);
  if (failure?.outcomeUnknown)
    return `sent ${written}, outcome unknown: ${describeFailure(failure)}`;
  if (failure) {
    const partly =
      made.length > 0 ? ` beyond ${made.map(({ address }) => hex(address)).join(', ')}` : '';
    return `could not write ${written}${partly}: ${describeFailure(failure)}`;
  }
  if (readBack?.value !== undefined) return `wrote ${written}, reads ${hex(readBack.value, size)}`;
  if (!readBack) return `sent ${written}`;
  if (readBack.problem.skipped) return `wrote ${written}, not read back: ${readBack.problem.cause}`;
  return `sent ${written}, but the read-back failed: ${describeFailure(readBack.problem)}`;
}
