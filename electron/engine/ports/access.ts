import { FailureError, type Failure } from '@shared/base/failure';
import type { RegisterWrite } from '@shared/model/write-result';
import type { Registers } from './wire';

/** One read or write of a chip's registers. An address in it may include a page number. */
export type Access = {
  /**
   * Runs this access in the same call list as the previous one, even if the list is out of time.
   */
  continues?: boolean;
} & (
  | ({
      kind: 'read';
      /** The call list continues if this read fails. */
      mayFail?: boolean;
    } & Registers)
  | ({ kind: 'range' } & Registers)
  | {
      kind: 'write';
      writes: readonly RegisterWrite[];
      /** The value that the sequence file being applied last wrote to the page selector, if any. */
      selected?: bigint;
    }
);

/** The result of one attempted read or write of a chip's registers. */
export interface Outcome {
  failure?: Failure;
  /** Set if the access was made, but may have reached the wrong page or chip. */
  doubt?: Failure;
  /** For a range read: the index at which it stopped. `failure` applies to that register. */
  end?: number;
}

/**
 * Thrown before any access if the chip is no longer at its known node, index or bus. A rescan may
 * find it again.
 */
export class ChipMoved extends FailureError {}
