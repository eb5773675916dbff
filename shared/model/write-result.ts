import { describeFailure, type Failure } from '../base/failure';
import { hex } from '../base/numbers';
import { formatLocation } from './location';
import type { Reading } from './reading';

export interface RegisterWrite {
  address: bigint;
  size: number;
  value: bigint;
  /** This write was sent in the same bus message as the previous one. */
  continues?: boolean;
}

/**
 * The outcome of a write. `value` is always the whole register, or all the registers of a wide
 * value, even if only a field was written.
 */
export interface WriteResult extends RegisterWrite {
  /**
   * For a field write, `mask` has the bits to change, and `before` is the value read just before
   * the write, which supplied the other bits.
   */
  mask?: bigint;
  before?: bigint;
  /** The mask of write-1-to-clear bits, where a written 1 should read back as 0. */
  write1Clears?: bigint;
  /**
   * The write is known to have reached the chip: it succeeded, and was not made through a driver
   * that may report success for a failed write.
   */
  acknowledged?: boolean;
  /** Each register write that the driver accepted. */
  made?: RegisterWrite[];
  /** Set if the write itself, as opposed to its read-back, was reported as failed. */
  failure?: Failure;
  /**
   * The value read after the write, or a skipped reading that says why it was not read. Unset only
   * after a failure.
   */
  readBack?: Reading;
}

export type WriteVerdict = 'confirmed' | 'differs' | 'unchecked' | 'failed' | 'unknown';

export function judgeWrite(result: WriteResult): WriteVerdict {
  const { failure, readBack, value, acknowledged, mask = -1n, write1Clears = 0n } = result;
  if (failure?.outcomeUnknown) return 'unknown';
  if (failure || !readBack) return 'failed';
  // Many drivers hide failed writes, so a failed read-back may be the only sign of one.
  if (readBack.problem) return readBack.problem.skipped || acknowledged ? 'unchecked' : 'failed';
  const wrongBits =
    ((readBack.value ^ value) & ~write1Clears) | (readBack.value & value & write1Clears);
  return (wrongBits & mask) === 0n ? 'confirmed' : 'differs';
}

export function wentWrong(verdict: WriteVerdict): boolean {
  return verdict === 'failed' || verdict === 'unknown';
}

/** Returns a warning if a multi-register value had to be written in separate bus messages. */
export function describeSplit({ made = [] }: WriteResult): string | undefined {
  if (made.length < 2 || made.some(({ continues }) => continues)) return undefined;
  return `it took ${made.length} separate writes, so the chip may briefly have held a value in between`;
}

/**
 * Describes the outcome of a write. `word` formats a failure for the window or the command line.
 */
export function describeWrite(
  result: WriteResult,
  word = describeFailure,
  addressBytes?: number,
): string {
  const { failure, readBack, value, size, acknowledged, made = [] } = result;
  const written = hex(value, size);
  if (failure?.outcomeUnknown) return `sent ${written}, outcome unknown: ${word(failure)}`;
  if (failure) {
    const partly =
      made.length > 0
        ? ` beyond ${made.map(({ address }) => formatLocation(address, addressBytes)).join(', ')}`
        : '';
    return `could not write ${written}${partly}: ${word(failure)}`;
  }
  if (readBack?.value !== undefined) return `wrote ${written}, reads ${hex(readBack.value, size)}`;
  if (!readBack) return `sent ${written}`;
  if (readBack.problem.skipped) return `wrote ${written}, not read back: ${readBack.problem.cause}`;
  if (acknowledged)
    return `wrote ${written}, but it could not be read back: ${word(readBack.problem)}`;
  return `sent ${written}, but the read-back failed: ${word(readBack.problem)}`;
}
