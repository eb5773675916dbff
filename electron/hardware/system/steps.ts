// Describes hardware operations as data: a call list holds steps (system calls and checks), and
// each step has an outcome. Every executor follows the same rules, which stub/c/steps.c implements
// in C and local/prepared-calls.ts in TypeScript.

/** Describes an ioctl's argument and result, so that an executor can make the call on a copy. */
export interface IoctlShape {
  /**
   * Byte offsets of the pointers in the argument. Each pointer field holds a 32-bit offset into the
   * same argument, which the executor replaces with a real address.
   */
  pointers?: readonly number[];
  /** The byte range of the argument that the caller reads after the call. Default: all of it. */
  answer?: readonly [start: number, length: number];
  /** The only return value that counts as success. Default: any value from 0 up. */
  expected?: number;
  /**
   * The byte offset of a 32-bit word that is 0xffffffff if the driver stored a negative errno
   * instead of a value. The step then counts as failed.
   */
  errnoWord?: number;
  /**
   * Gives the ioctl a longer timeout on a remote board, since the driver may have to power up chips
   * and load register tables during the call.
   */
  isSlow?: boolean;
}

export interface IoctlCall {
  request: number;
  argument: Buffer;
  shape: IoctlShape;
}

/** Flags of a step. Without flags, a call list ends at the first step that fails. */
export const Flag = {
  /**
   * A call list that has used up its time budget may end before this step. It stops at no other
   * point.
   */
  mayStop: 2,
  /** The call list continues if this step fails, unless the error is ETIMEDOUT. */
  mayFail: 4,
  /**
   * This step changes something. Once it has been tried, the next group of steps flagged `undoes`
   * runs even if the call list has failed or stopped. If it was not tried, that group is skipped.
   */
  changes: 8,
  undoes: 16,
  /** The step runs even if the call list has already failed or stopped. */
  always: 32,
  /** Retries a failed ioctl for up to 10 s. Used only in a `Cleanup`. */
  retries: 64,
} as const;

/**
 * One operation of a call list. An ioctl goes to the node of the latest `open` or `use` step. Files
 * that a call list opens or locks are closed when it ends.
 */
export type Step = { flags?: number } & (
  | { op: 'open'; path: string }
  | { op: 'use'; descriptor: number }
  | { op: 'ioctl'; request: number; argument: Buffer | number; shape: IoctlShape }
  /**
   * Makes `count` ioctls. Each call adds `stride` to the argument's 32-bit word at index `word`.
   */
  | ({ op: 'ioctlRange'; word: number; stride: number; count: number } & IoctlCall)
  /**
   * Fails unless the previous step's data begins with `bytes`. Only bits in `mask` are compared.
   */
  | { op: 'expect'; bytes: Buffer; mask?: Buffer }
  | { op: 'readFile'; path: string }
  /**
   * Waits for an exclusive flock on `path`. The waiter holds a flock on `gate` meanwhile, so that a
   * busy holder cannot take the lock again at once. Fails only if another process keeps the lock.
   */
  | { op: 'lock'; path: string; gate: string }
  /** Reads 32 bits at a physical address with one load, through /dev/mem. */
  | { op: 'load'; address: bigint }
  | { op: 'sleep'; ms: number }
  | { op: 'fail' }
);

/** How long to wait for another process's flock, which is normally held for 150 ms at most. */
export const LOCK_TIMEOUT_MS = 3000;

/**
 * Describes how to undo a temporary hardware change if the engine ends before it can do so itself.
 * Only the stub, our C helper process, runs these.
 */
export type Cleanup =
  | { steps: Step[] }
  /**
   * Writes `text` to the sysfs file `write`. If `lock` is set, first takes a flock on the path
   * `lock`, and skips the write if another process holds a flock on the file `write`.
   */
  | { write: string; text: string; lock?: string }
  /** Ends a stream that the stub itself runs on a board, so that formats can be set again. */
  | { closesFiles: true }
  | { removeTraceInstance: string; unmounts: boolean };

export interface CallList {
  steps: Step[];
  /** These steps are part of a long read, so they get more time. A few long lists are faster. */
  isBulk?: boolean;
  /**
   * Cleanups that undo this call list's changes if the process is killed while the call list runs.
   */
  ifKilled?: Cleanup[];
  /**
   * Receives the outcomes of a call list that timed out, if its driver returns later. The callback
   * must not run another call list.
   */
  ifLate?: (outcomes: Outcomes) => void;
}

/** The results of a call list's steps, looked up by step index. */
export interface Outcomes {
  /** The step's return value: a negative errno on failure, or undefined if the step did not run. */
  result(step: number): number | undefined;
  /** The part of an ioctl's argument that its `shape.answer` selects, or a read file's content. */
  data(step: number): Buffer;
  /** The answers of all the ioctls of an `ioctlRange` step, concatenated. */
  answers(step: number): Uint32Array;
}

export function answerOf(argument: Buffer, { answer }: IoctlShape): readonly [number, number] {
  return answer ?? [0, argument.length];
}

/** Makes a cleanup whose ioctls are retried while the chip or its bus does not answer. */
export function persistently(steps: readonly Step[]): Cleanup {
  return { steps: steps.map((step) => ({ ...step, flags: (step.flags ?? 0) | Flag.retries })) };
}
