import type { Failure } from '@shared/failure';
import type { RegisterBlock } from '@shared/registers';

/** One route to one chip. Callers have checked addresses and values against its layout. */
export interface RegisterPort {
  /** Throws unless an access made now would reach the chip that was meant. */
  confirmIdentity(): void;
  /**
   * Fills the block from `from` towards `to`, and returns where it stopped. It reads at least one
   * register, and stops soon after `deadline`, a time of `performance.now()`.
   */
  read(block: RegisterBlock, from: number, to: number, deadline: number): number;
  write(address: bigint, value: bigint, size: number): Failure | undefined;
}
