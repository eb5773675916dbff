// The interface through which a chip's registers are read and written, on any route.
import type { Failure } from '@shared/base/failure';
import type { RegisterBlock } from '@shared/model/register-block';
import type { RegisterWrite } from '@shared/model/write-result';
import type { Step } from '../../hardware/system/steps';
import type { Transaction } from '../../hardware/system/transaction';

/** A slice of a register block, from index `from` up to but not including `to`. */
export interface Registers {
  block: RegisterBlock;
  from: number;
  to: number;
}

/** The index at which a range read stopped. `failure` applies to the register at `end`. */
export interface RangeEnd {
  end: number;
  failure?: Failure;
}

/**
 * Builds the system calls that read and write one chip, over one route. Addresses include
 * no page number, and callers must already have validated them.
 */
export interface Wire {
  /** Whether one message can write several registers. The chip may still not auto-increment. */
  readonly writesBursts: boolean;
  /** Whether a read needs the bus lock, since another program's access could interrupt it. */
  readonly needsLock: boolean;
  /**
   * Opens the device node, and confirms that it still leads to this chip. With `forCleanup`, a
   * helper process runs the steps after the engine has ended, so they must not use the engine's
   * file descriptors.
   */
  begin(forCleanup: boolean): Transaction<Failure | undefined>;
  /** Checks the chip's identity after the accesses, on routes where it can change meanwhile. */
  confirm?(): Transaction<Failure | undefined>;
  /**
   * Returns how many registers of this size to read in one message. The result is below `needed`
   * only if a read of that many is known to be impossible.
   */
  longestRead(size: number, needed: number): number;
  /**
   * Reads registers into the block in one message. If the adapter refuses the length
   * (`CANNOT_TRANSFER`), `longestRead` returns less from then on.
   */
  read(address: bigint, into: Registers): Transaction<Failure | undefined>;
  /**
   * Reads many registers in a single step, with one ioctl for each. Their addresses must
   * differ only in the low 32 bits.
   */
  readRange?(address: bigint, stride: number, into: Registers): Transaction<RangeEnd>;
  /** Writes the registers in one message. */
  write(writes: readonly RegisterWrite[]): Transaction<Failure | undefined>;
  /**
   * Returns a check that cancels the following accesses unless the register just read equals
   * `value` in the mask `bits`.
   */
  expect(value: bigint, bits: bigint, size: number): Step;
}

/**
 * An access was not made, because what we had cached was out of date: the selected page, a page's
 * I2C address, or the I2C adapter's capabilities.
 */
export interface WrongGuess extends Failure {
  isWrongGuess: true;
}

export function wrongGuess(what: string): WrongGuess {
  const cause = `${what} had just changed, so no access was made`;
  return { cause, errno: 'EAGAIN', cure: 'Try again.', isWrongGuess: true };
}

export function isWrongGuess(failure: Failure | undefined): failure is WrongGuess {
  return failure !== undefined && 'isWrongGuess' in failure;
}
