// Writes the steps of a batch. c/steps.c runs them, and has their layout.
import type { IoctlShape } from '../hardware/device-calls';
import { REPLY_BYTES, REQUEST_BYTES } from './frames';
import type { Processor } from './processors';

const Operation = {
  open: 0,
  use: 1,
  close: 2,
  ioctl: 3,
  ioctlAgain: 4,
  ioctlNumber: 5,
  expect: 6,
  ask: 7,
  survey: 8,
  write: 9,
  flock: 10,
  turn: 11,
  sleep: 12,
  nothing: 13,
} as const;

export const Flag = { beginsJob: 1, mayStop: 2, mayFail: 4, changes: 8, undoes: 16, always: 32 };
export const Access = { read: 0, write: 1, both: 2 };
export const Question = { read: 0, resolve: 1, access: 2 };
export const Lock = { shared: 1, exclusive: 2 };
export const TURNS = 8;

const HEAD_BYTES = 4;
const OUTCOME_HEAD_BYTES = 8;
const ANY_SUCCESS = 0x7fff;
/** Leaves room for the longest write, and for the steps that end a job. */
const MARGIN_BYTES = 24 << 10;
/** An ioctl that differs from the last whole one in no more than this is sent as that difference. */
const LONGEST_PATCH = 16;

/** `answer` is the part of an ioctl's argument that the board sends back. */
export function answerOf(argument: Buffer, { answer }: IoctlShape): readonly [number, number] {
  return answer ?? [0, argument.length];
}

function text(words: string): Buffer {
  return Buffer.from(`${words}\0`);
}

function isSameShape(a: IoctlShape, b: IoctlShape): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** Each method adds a step, and gives its index. */
export class Steps {
  /** For the next step alone. */
  nextFlags = 0;
  private buffer = Buffer.alloc(256);
  private length = 0;
  private replyBytes = 0;
  private readonly starts: number[] = [];
  private lastWhole?: { request: number; argument: Buffer; shape: IoctlShape };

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

  /** Makes a step do nothing, and keeps the others' indexes. */
  drop(index: number): void {
    this.buffer[this.starts[index]!] = Operation.nothing;
  }

  beginJob(): this {
    this.nextFlags |= Flag.beginsJob;
    this.forgetIoctl();
    return this;
  }

  /** The next ioctl is sent whole, as it must be if it may run when the one before has not. */
  forgetIoctl(): void {
    this.lastWhole = undefined;
  }

  /** Later steps use that file. Unless it is kept, it is closed when the job ends. */
  open(path: string, access: number, isKept = false): number {
    return this.add(Operation.open, [access, Number(isKept), ...text(path)]);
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
    return this.addAgain(request, argument, shape) ?? this.addWhole(request, argument, shape);
  }

  /** Fails unless the data of the step before begins with these bytes, under the mask. */
  expect(bytes: Buffer, mask: Uint8Array = Buffer.alloc(bytes.length, 0xff)): number {
    return this.add(Operation.expect, Buffer.concat([mask, bytes]));
  }

  ask(question: number, path: string): number {
    return this.add(Operation.ask, [question, ...text(path)]);
  }

  /** Asks about each entry of a folder, with each suffix after the entry's path. */
  survey(folder: string, questions: readonly (readonly [number, string])[]): number {
    const asked = questions.flatMap(([question, suffix]) => [question, ...text(suffix)]);
    return this.add(Operation.survey, [...text(folder), ...asked]);
  }

  write(words: string): number {
    return this.add(Operation.write, Buffer.from(words));
  }

  /** It tries again every 5 ms. */
  flock(kind: number, retries = 0): number {
    return this.add(Operation.flock, [kind, retries & 0xff, retries >> 8]);
  }

  turn(number: number): number {
    return this.add(Operation.turn, [number]);
  }

  sleep(ms: number): number {
    return this.add(Operation.sleep, [ms]);
  }

  private addWhole(request: number, argument: Buffer, shape: IoctlShape): number {
    const { pointers = [], expected = ANY_SUCCESS } = shape;
    const head = Buffer.alloc(19 + 4 * pointers.length);
    let at = head.writeInt16LE(expected, head.writeUInt32LE(this.processor.request(request)));
    for (const number of [argument.length, ...answerOf(argument, shape)])
      at = head.writeUInt32LE(number, at);
    at = head.writeUInt8(pointers.length, at);
    for (const place of pointers) at = head.writeUInt32LE(place, at);
    const given = argument.subarray(0, argument.findLastIndex((byte) => byte !== 0) + 1);
    this.lastWhole = { request, argument: Buffer.from(argument), shape };
    return this.add(Operation.ioctl, Buffer.concat([head, given]));
  }

  private addAgain(request: number, argument: Buffer, shape: IoctlShape): number | undefined {
    const last = this.lastWhole;
    if (last?.request !== request || last.argument.length !== argument.length) return undefined;
    if (!isSameShape(last.shape, shape)) return undefined;
    const before = last.argument;
    let start = 0;
    let end = argument.length;
    while (start < end && argument[start] === before[start]) start++;
    while (end > start && argument[end - 1] === before[end - 1]) end--;
    if (end - start > LONGEST_PATCH || start > 0xffff) return undefined;
    let at = this.begin(Operation.ioctlAgain, 2 + end - start);
    const { buffer } = this;
    buffer[at++] = start;
    buffer[at++] = start >> 8;
    while (start < end) buffer[at++] = argument[start++]!;
    return this.count - 1;
  }

  private add(operation: number, body: ArrayLike<number>): number {
    const at = this.begin(operation, body.length);
    this.buffer.set(body, at);
    return this.count - 1;
  }

  /** Gives the place of the body. */
  private begin(operation: number, bodyBytes: number): number {
    const start = this.length;
    this.length += HEAD_BYTES + bodyBytes;
    if (this.length > this.buffer.length)
      this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    const { buffer } = this;
    buffer[start] = operation;
    buffer[start + 1] = this.nextFlags;
    buffer.writeUInt16LE(bodyBytes, start + 2);
    this.nextFlags = 0;
    this.replyBytes += OUTCOME_HEAD_BYTES;
    this.starts.push(start);
    return start + HEAD_BYTES;
  }
}
