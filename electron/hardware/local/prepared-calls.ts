// Runs a list of system calls on this thread. stub/c/steps.c follows the same rules
// in C.
import { blockFor } from '@shared/base/block-for';
import { wordsOf } from '@shared/model/register-block';
import { steadyMs } from '../system/clock';
import { Errno } from '../system/errno';
import { answerOf, Flag, LOCK_TIMEOUT_MS } from '../system/steps';
import type { CallList, Outcomes, Step } from '../system/steps';
import type { System } from '../system/system';

type StepOf<Op> = Extract<Step, { op: Op }>;

const NOT_RUN = -(2 ** 31);
const NO_DATA = Buffer.alloc(0);
const ALL_ONES = 0xffff_ffff;
const LOCK_RETRY_MS = 1;
/**
 * Reading the clock costs as much as a fast ioctl. So a loop of ioctls doubles the number of calls
 * between deadline checks, up to `LONGEST_STRIDE`, while those calls take less than this in total.
 */
const FAST_STRIDE_MS = 2;
const LONGEST_STRIDE = 64;

/**
 * A call list with reusable buffers for its results. Running it again creates no
 * garbage, which matters when sampling at 1 kHz.
 */
export class PreparedCalls implements Outcomes {
  private readonly results: Int32Array;
  /** A copy of each ioctl step's argument, because the kernel overwrites the argument. */
  private readonly copies: (Buffer | undefined)[];
  private readonly datas: (Buffer | undefined)[];
  private readonly opened: number[] = [];
  private descriptor = -1;
  private deadline = Infinity;
  private hasFailed = false;

  constructor(
    private readonly system: System,
    readonly callList: CallList,
  ) {
    const { length } = callList.steps;
    this.results = new Int32Array(length);
    this.copies = new Array<undefined>(length);
    this.datas = new Array<undefined>(length);
  }

  result(step: number): number | undefined {
    const result = this.results[step];
    return result === NOT_RUN ? undefined : result;
  }

  data(step: number): Buffer {
    return this.datas[step] ?? NO_DATA;
  }

  answers(step: number): Uint32Array {
    return wordsOf(this.data(step));
  }

  /** Runs the steps. The first access is always made, even if `deadline` has already passed. */
  run(deadline = Infinity): void {
    this.deadline = deadline;
    this.results.fill(NOT_RUN);
    try {
      this.runSteps();
    } finally {
      while (this.opened.length > 0) this.system.close(this.opened.pop()!);
    }
  }

  private runSteps(): void {
    const { steps } = this.callList;
    let [hasEnded, hasChanged, wasUndoing, hasBegun] = [false, false, false, false];
    for (let index = 0; index < steps.length; index++) {
      const { flags = 0 } = steps[index]!;
      const undoes = (flags & Flag.undoes) !== 0;
      if (wasUndoing && !undoes) hasChanged = false;
      wasUndoing = undoes;
      if (flags & Flag.mayStop && !hasEnded) {
        hasEnded = hasBegun && steadyMs() >= this.deadline;
        hasBegun = true;
      }
      if (undoes ? !hasChanged : hasEnded && !(flags & Flag.always)) continue;
      hasChanged ||= (flags & Flag.changes) !== 0;
      this.hasFailed = false;
      const result = (this.results[index] = this.runStep(steps[index]!, index));
      if (!this.failed() || (flags & Flag.mayFail && result !== -Errno.ETIMEDOUT)) continue;
      hasEnded = true;
      // A failed undo step skips the remaining undo steps, so that a page selector is not written
      // after the check of its value has failed.
      if (undoes) hasChanged = false;
    }
  }

  /**
   * Reads `hasFailed` through a method, because TypeScript would otherwise narrow the field to
   * `false`. It cannot see that `runStep` sets it.
   */
  private failed(): boolean {
    return this.hasFailed;
  }

  private checked(result: number, isGood = result >= 0): number {
    this.hasFailed = !isGood;
    return result;
  }

  private keep(descriptor: number): number {
    if (descriptor >= 0) this.opened.push(descriptor);
    return descriptor;
  }

  private runStep(step: Step, index: number): number {
    switch (step.op) {
      case 'open':
        return this.checked((this.descriptor = this.keep(this.system.open(step.path))));
      case 'use':
        return (this.descriptor = step.descriptor);
      case 'ioctl':
        return this.ioctl(step, index);
      case 'ioctlRange':
        return this.ioctlRange(step, index);
      case 'expect':
        return this.checked(beginsWith(this.data(index - 1), step) ? 0 : -Errno.ERANGE);
      case 'readFile': {
        const text = this.system.readText(step.path);
        this.datas[index] = Buffer.from(text ?? '');
        return this.checked(text === undefined ? -Errno.ENOENT : 0);
      }
      case 'lock': {
        const result = this.keep(takeLock(this.system, step));
        return this.checked(Math.min(result, 0), result !== -Errno.EAGAIN);
      }
      case 'load': {
        const value = this.system.loadPhysical!(step.address);
        (this.datas[index] ??= Buffer.alloc(4)).writeUInt32LE(Math.max(value, 0));
        return this.checked(Math.min(value, 0));
      }
      case 'sleep':
        blockFor(step.ms);
        return 0;
      case 'fail':
        return this.checked(-Errno.EINVAL);
    }
  }

  private ioctl({ request, argument, shape }: StepOf<'ioctl'>, index: number): number {
    if (typeof argument === 'number')
      return this.checked(this.system.ioctl(this.descriptor, request, argument));
    let copy = this.copies[index];
    if (!copy) {
      const [start, length] = answerOf(argument, shape);
      copy = this.copies[index] = unmovableCopy(argument);
      this.datas[index] = copy.subarray(start, start + length);
    }
    copy.set(argument);
    const result = this.system.ioctl(this.descriptor, request, copy, shape);
    const { expected, errnoWord } = shape;
    const hasErrno = errnoWord !== undefined && copy.readUInt32LE(errnoWord) === ALL_ONES;
    const isGood = expected === undefined ? result >= 0 : result === expected;
    return this.checked(result, isGood && !hasErrno);
  }

  /**
   * Makes one ioctl for each register of a range. Ending early, on an error or at the deadline,
   * counts as a failure, so that the call list ends there too.
   */
  private ioctlRange(step: StepOf<'ioctlRange'>, index: number): number {
    const { request, argument, shape, word, stride, count } = step;
    const [start, length] = answerOf(argument, shape);
    const [firstWord, answerWords] = [start / 4, length / 4];
    const copy = unmovableCopy(argument);
    const [asked, words] = [wordsOf(unmovableCopy(argument)), wordsOf(copy)];
    const answers = new Uint32Array(count * answerWords);
    const errnoWord = (shape.errnoWord ?? -4) / 4;
    const { system, descriptor } = this;
    let [made, result, checkAt, checkEvery, checkedAt] = [0, 0, 1, 1, steadyMs()];
    while (made < count) {
      for (let at = firstWord; at < firstWord + answerWords; at++) words[at] = asked[at]!;
      words[word] = asked[word]! + made * stride;
      result = system.ioctl(descriptor, request, copy, shape);
      if (result < 0) break;
      for (let at = 0; at < answerWords; at++)
        answers[made * answerWords + at] = words[firstWord + at]!;
      if (++made < checkAt && words[errnoWord] !== ALL_ONES) continue;
      const now = steadyMs();
      if (now >= this.deadline || words[errnoWord] === ALL_ONES) break;
      checkEvery = now - checkedAt < FAST_STRIDE_MS ? Math.min(2 * checkEvery, LONGEST_STRIDE) : 1;
      [checkAt, checkedAt] = [made + checkEvery, now];
    }
    this.datas[index] = Buffer.from(answers.buffer, 0, made * length);
    return this.checked(Math.min(result, 0), made === count && words[errnoWord] !== ALL_ONES);
  }
}

/**
 * Copies bytes into memory that the garbage collector never moves, since the kernel is given
 * pointers into the copy.
 */
function unmovableCopy(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafe(bytes.length);
  copy.set(bytes);
  return copy;
}

function beginsWith(data: Buffer, { bytes, mask }: StepOf<'expect'>): boolean {
  if (data.length < bytes.length) return false;
  for (let at = 0; at < bytes.length; at++)
    if ((data[at]! ^ bytes[at]!) & (mask?.[at] ?? 0xff)) return false;
  return true;
}

/** Performs a `lock` step. Returns the descriptor that holds the lock, or a negative errno. */
function takeLock(system: System, { path, gate }: StepOf<'lock'>): number {
  const giveUpAt = steadyMs() + LOCK_TIMEOUT_MS;
  function waitFor(file: string): number {
    for (; ; blockFor(LOCK_RETRY_MS)) {
      const result = system.lock(file, 'exclusive');
      if (result !== -Errno.EAGAIN || steadyMs() >= giveUpAt) return result;
    }
  }
  const heldGate = waitFor(gate);
  if (heldGate === -Errno.EAGAIN) return heldGate;
  const lock = waitFor(path);
  if (heldGate >= 0) system.close(heldGate);
  return lock;
}
