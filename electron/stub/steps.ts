// Encodes the steps of a batch. c/steps.c runs them, and documents their layout.
import type { MappedStretch } from '../hardware/system/capture-loop';
import { answerOf, type IoctlShape, type Step } from '../hardware/system/steps';
import { REPLY_BYTES, REQUEST_BYTES } from './frames';
import type { Processor } from './processors';

export const Operation = {
  open: 0,
  use: 1,
  close: 2,
  ioctl: 3,
  ioctlRange: 4,
  ioctlNumber: 5,
  expect: 6,
  ask: 7,
  survey: 8,
  write: 9,
  flock: 10,
  lockStream: 11,
  sleep: 12,
  fail: 13,
  folder: 14,
  read: 15,
  map: 16,
  gather: 17,
  await: 18,
  ioctlAgain: 19,
  lock: 20,
  closeAll: 21,
  mountTracefs: 22,
  seekEnd: 23,
  load: 24,
} as const;

/**
 * The flag on the first step of each call list. A list runs until one of its steps fails.
 */
export const BEGINS_LIST = 1;
export const OpenMode = {
  read: 0,
  write: 1,
  both: 2,
  readWithoutWaiting: 4,
  bothWithoutWaiting: 6,
};
export const Question = { read: 0, resolve: 1, access: 2 };
export const Lock = { shared: 1, exclusive: 2 };
export const MAPPINGS = 256;

const HEAD_BYTES = 4;
const OUTCOME_HEAD_BYTES = 8;
export const ANY_SUCCESS = 0x7fff;
export const NO_ERRNO_WORD = 0xff;
/**
 * A batch of steps counts as full this many bytes before its size limit, so that the last step
 * added still fits.
 */
const MARGIN_BYTES = 8 << 10;

type IoctlRange = Pick<Extract<Step, { op: 'ioctlRange' }>, 'word' | 'stride' | 'count'>;

function text(words: string): Buffer {
  return Buffer.from(`${words}\0`);
}

/** Builds a batch for the stub. Each method that adds a step returns that step's index. */
export class Steps {
  /** Flags for the next step that is added. Cleared after that step. */
  private nextFlags = 0;
  private buffer = Buffer.alloc(256);
  private length = 0;
  private replyBytes = 0;
  private readonly starts: number[] = [];

  constructor(private readonly processor: Processor) {}

  get count(): number {
    return this.starts.length;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  get isFull(): boolean {
    return (
      this.length > REQUEST_BYTES - MARGIN_BYTES || this.replyBytes > REPLY_BYTES - MARGIN_BYTES
    );
  }

  addFlags(index: number, flags: number): void {
    this.buffer[this.starts[index]! + 1]! |= flags;
  }

  beginList(): this {
    this.nextFlags |= BEGINS_LIST;
    return this;
  }

  /**
   * Adds `steps` as one call list, which runs until a step fails. Returns the first step's index.
   */
  callList(steps: readonly Step[]): number {
    const first = this.count;
    this.beginList();
    for (const step of steps) this.addFlags(this.step(step), step.flags ?? 0);
    return first;
  }

  /** Opens the file that later steps use. Unless `isKept`, it is closed when the call list ends. */
  open(path: string, mode: number, isKept = false): number {
    return this.add(Operation.open, [mode, Number(isKept), ...text(path)]);
  }

  use(descriptor: number): number {
    return this.add(Operation.use, [descriptor & 0xff, descriptor >> 8]);
  }

  close(): number {
    return this.add(Operation.close, []);
  }

  ioctl(request: number, argument: Buffer | number, shape: IoctlShape = {}): number {
    if (typeof argument === 'number') {
      const body = Buffer.alloc(6);
      body.writeUInt16LE(argument, body.writeUInt32LE(this.processor.request(request)));
      return this.add(Operation.ioctlNumber, body);
    }
    this.replyBytes += answerOf(argument, shape)[1];
    return this.add(Operation.ioctl, this.describe(request, argument, shape));
  }

  ioctlRange(
    request: number,
    argument: Buffer,
    shape: IoctlShape,
    { word, stride, count }: IoctlRange,
  ): number {
    const head = Buffer.alloc(7);
    head.writeUInt16LE(count, head.writeUInt32LE(stride, head.writeUInt8(word)));
    return this.add(
      Operation.ioctlRange,
      Buffer.concat([head, this.describe(request, argument, shape)]),
    );
  }

  /**
   * Fails unless the previous step's data begins with `bytes`. Only bits in `mask` are compared.
   */
  expect(bytes: Buffer, mask: Uint8Array = Buffer.alloc(bytes.length, 0xff)): number {
    return this.add(Operation.expect, Buffer.concat([mask, bytes]));
  }

  ask(question: number, path: string): number {
    return this.add(Operation.ask, [question, ...text(path)]);
  }

  /**
   * Adds a step that lists a folder, and runs each query on each entry. A query is an operation
   * (read, resolve or access) and a suffix that is appended to the entry's path.
   */
  survey(folder: string, questions: readonly (readonly [number, string])[]): number {
    const asked = questions.flatMap(([question, suffix]) => [question, ...text(suffix)]);
    return this.add(Operation.survey, [...text(folder), ...asked]);
  }

  write(words: string): number {
    return this.add(Operation.write, Buffer.from(words));
  }

  makeFolder(path: string): number {
    return this.add(Operation.folder, [1, ...text(path)]);
  }

  removeFolder(path: string): number {
    return this.add(Operation.folder, [0, ...text(path)]);
  }

  mountTracefs(isMounted: boolean): number {
    return this.add(Operation.mountTracefs, [Number(isMounted)]);
  }

  seekEnd(): number {
    return this.add(Operation.seekEnd, []);
  }

  /** Reads the data that is waiting in the current file. */
  read(): number {
    return this.add(Operation.read, []);
  }

  /** Maps part of the current file as mapping number `mapping`. A length of 0 only unmaps it. */
  map(mapping: number, offset: number, length: number): number {
    const body = Buffer.alloc(9);
    body.writeUInt32LE(length, body.writeUInt32LE(offset, body.writeUInt8(mapping)));
    return this.add(Operation.map, body);
  }

  /** Copies evenly spaced runs of bytes from a mapping into the reply. */
  gather({ mapping, start, runs, runStep, runBytes }: MappedStretch): number {
    const body = Buffer.alloc(13);
    const at = body.writeUInt16LE(runs, body.writeUInt32LE(start, body.writeUInt8(mapping)));
    body.writeUInt16LE(runBytes, body.writeUInt32LE(runStep, at));
    this.replyBytes += runs * runBytes;
    return this.add(Operation.gather, body);
  }

  /** Waits until the current file is readable, or for `ms` milliseconds (255 at most). */
  awaitInput(ms: number): number {
    return this.add(Operation.await, [ms]);
  }

  /** Makes another ioctl with the argument as the previous ioctl left it. */
  ioctlAgain(request: number): number {
    const body = Buffer.alloc(4);
    body.writeUInt32LE(this.processor.request(request));
    return this.add(Operation.ioctlAgain, body);
  }

  flock(kind: number, timeoutMs = 0): number {
    return this.add(Operation.flock, [kind, timeoutMs & 0xff, timeoutMs >> 8]);
  }

  /**
   * Adds a step that takes the stream lock, so that only one thread dequeues capture buffers at a
   * time. The lock is held until the current call list ends.
   */
  lockStream(): number {
    return this.add(Operation.lockStream, []);
  }

  /** Unmaps every buffer, and closes every file that is not in use by a hung call list. */
  closeAll(): number {
    return this.add(Operation.closeAll, []);
  }

  sleep(ms: number): number {
    return this.add(Operation.sleep, [ms]);
  }

  private step(step: Step): number {
    switch (step.op) {
      case 'open':
        return this.open(step.path, OpenMode.both);
      case 'use':
        return this.use(step.descriptor);
      case 'ioctl':
        return this.ioctl(step.request, step.argument, step.shape);
      case 'ioctlRange':
        return this.ioctlRange(step.request, step.argument, step.shape, step);
      case 'expect':
        return this.expect(step.bytes, step.mask);
      case 'readFile':
        return this.ask(Question.read, step.path);
      case 'lock':
        return this.add(Operation.lock, Buffer.concat([text(step.path), text(step.gate)]));
      case 'load':
        return this.add(Operation.load, new Uint8Array(BigUint64Array.of(step.address).buffer));
      case 'sleep':
        return this.sleep(step.ms);
      case 'fail':
        return this.add(Operation.fail, []);
    }
  }

  private describe(request: number, argument: Buffer, shape: IoctlShape): Buffer {
    const { pointers = [], expected = ANY_SUCCESS, errnoWord = NO_ERRNO_WORD } = shape;
    const head = Buffer.alloc(20 + 4 * pointers.length);
    let at = head.writeInt16LE(expected, head.writeUInt32LE(this.processor.request(request)));
    for (const number of [argument.length, ...answerOf(argument, shape)])
      at = head.writeUInt32LE(number, at);
    at = head.writeUInt8(pointers.length, head.writeUInt8(errnoWord, at));
    for (const offset of pointers) at = head.writeUInt32LE(offset, at);
    const given = argument.subarray(0, argument.findLastIndex((byte) => byte !== 0) + 1);
    return Buffer.concat([head, given]);
  }

  private add(operation: number, body: ArrayLike<number>): number {
    const start = this.length;
    this.length += HEAD_BYTES + body.length;
    if (this.length > this.buffer.length)
      this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    const { buffer } = this;
    buffer[start] = operation;
    buffer[start + 1] = this.nextFlags;
    buffer.set(body, buffer.writeUInt16LE(body.length, start + 2));
    this.nextFlags = 0;
    this.replyBytes += OUTCOME_HEAD_BYTES;
    return this.starts.push(start) - 1;
  }
}
