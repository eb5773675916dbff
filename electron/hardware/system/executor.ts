import type { Failure } from '@shared/base/failure';
import type { BufferQueue, CaptureLoop, CaptureListener } from './capture-loop';
import type { CallList, Cleanup, Outcomes } from './steps';

export interface Clock {
  periodMs: number;
  count: number;
  /** The wait before the first sample. */
  delayMs: number;
  /** How long samples are collected before they are passed on as one batch. */
  batchMs: number;
}

/** The results of one round of periodic reads. Valid only until the listener returns. */
export interface Sample {
  /** The time of the sample on the executor's clock. On a board, that clock has its own origin. */
  timeMs: number;
  /** When the engine received the sample, in milliseconds of `steadyMs`. */
  receivedAt: number;
  /** How many ticks were skipped between the previous sample and this one. */
  missed: number;
  /** One entry for each call list, in the form that `Executor.run` returns. */
  outcomes: readonly (Outcomes | Failure)[];
}

/** Receives samples. Also called, possibly with none, when the sampling ends without a `stop`. */
export type SampleListener = (samples: readonly Sample[], endsBatch: boolean) => void;

export interface Repetition {
  /**
   * True once all `count` samples have been taken, or a driver has hung in one of the call lists.
   */
  readonly hasEnded: boolean;
  stop(): void;
  /**
   * Call after `stop`. Blocks until the call lists end, and returns the samples not yet delivered.
   */
  finish(): Sample[];
}

/**
 * Runs lists of system calls on the machine that has the hardware. Callers need not
 * know whether that is this machine or a remote board.
 */
export interface Executor {
  /**
   * Blocks until the call list has ended. A returned failure means that a driver has hung. With
   * `outcomeUnknown` it hung in this call list. Otherwise it hung earlier, and this call list was
   * not started.
   */
  run(callList: CallList): Outcomes | Failure;
  /**
   * Runs several independent call lists, each as `run` does. A board gets them in one round trip.
   */
  runAll(callLists: readonly CallList[]): (Outcomes | Failure)[];
  /**
   * Runs the call lists at each tick of a clock. Missed ticks are counted, and are not run later.
   */
  repeat(callLists: readonly CallList[], clock: Clock, listener: SampleListener): Repetition;
  /** Starts the loop that dequeues and requeues the buffers of a stream. */
  startCapture(queue: BufferQueue, listener: CaptureListener): CaptureLoop;
  /**
   * Sets the cleanups that undo our hardware changes, in this order, if the engine is killed or
   * its connection to the board ends. Replaces the previous list.
   */
  setCleanups(callLists: readonly Cleanup[]): void;
  /**
   * Hints that sysfs is about to be scanned, so that a board can send it in one round trip. Data
   * from the last second is reused, unless `afresh` is set.
   */
  prefetch(afresh?: boolean): void;
  /**
   * Whether a thread ID in the kernel's trace is another thread of ours. `first` is the ID of the
   * thread that started the trace.
   */
  isOwnThread(thread: number, first: number): boolean;
}
