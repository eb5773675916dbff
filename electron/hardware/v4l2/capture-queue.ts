// Allocates, maps and frees the capture buffers of a video node. Never changes the node's format.
import { FailureError, refusal } from '@shared/base/failure';
import { MAX_FRAME_BYTES, MAX_FRAME_SIDE } from '@shared/base/limits';
import { clamp } from '@shared/base/numbers';
import { bytesOfFrame, storageOn } from '@shared/model/picture/frame';
import { receiverOf, type Receiver } from '@shared/model/receivers/receivers';
import * as abi from '../abi/capture';
import { readPointer, structWith } from '../abi/ioctl';
import { Errno } from '../system/errno';
import { explainOpen } from '../system/explain';
import { explainCapture, type CaptureStep } from './explain-capture';
import { captureKindOf, readNodeFormat, type NodeFormat, type NodeKind } from './node-format';
import type { BufferQueue, FilledBuffer } from '../system/capture-loop';
import type { IoctlCall } from '../system/steps';
import type { DeviceNode } from '../sysfs/nodes';
import type { System } from '../system/system';

/**
 * Limits on the number and total size of capture buffers. More buffers avoid dropped frames during
 * a slow register access, but a board has little memory.
 */
const BUFFERS = { fewest: 4, most: 8, bytes: 32 << 20 };

export class CaptureQueue implements BufferQueue {
  readonly node: string;
  readonly descriptor: number;
  readonly format: NodeFormat;
  private readonly kind: NodeKind;
  private readonly receiver: Receiver;
  private structs: ReturnType<typeof abi.captureAbi>;
  /** The memory mappings, indexed by buffer and then by plane. */
  private readonly mapped: { mapping: number; length: number }[][] = [];

  /** Opens a separate descriptor for the stream, because closing it reliably ends the stream. */
  constructor(
    private readonly system: System,
    device: DeviceNode,
  ) {
    this.receiver = receiverOf(device);
    const node = (this.node = device.path);
    this.structs = abi.captureAbi(system.pointerSize);
    this.descriptor = system.open(node, true);
    if (this.descriptor < 0) throw new FailureError(explainOpen(node, -this.descriptor));
    try {
      const kind = captureKindOf(system, this.descriptor);
      if (!kind) throw refusal(`${node} does not capture pictures`);
      this.kind = kind;
      this.format = this.readFormat();
      this.addBuffers();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  start(): void {
    this.switch(abi.VIDIOC_STREAMON, 'start');
  }

  /**
   * Unmaps the buffers and closes the node, which stops the stream and frees the buffers. A mapping
   * would keep the file open.
   */
  close(): void {
    for (const { mapping } of this.mapped.splice(0).flat()) this.system.unmap(mapping);
    this.system.close(this.descriptor);
  }

  /** Calls VIDIOC_STREAMOFF, so that a slow driver spends its time here rather than in `close`. */
  stop(): void {
    this.switch(abi.VIDIOC_STREAMOFF);
  }

  dequeueCall(): IoctlCall {
    return this.bufferCall(this.structs.VIDIOC_DQBUF, 0);
  }

  queueCall(index: number): IoctlCall {
    return this.bufferCall(this.structs.VIDIOC_QBUF, index);
  }

  filledBy(answer: Buffer): FilledBuffer {
    const { buffer, plane } = this.structs;
    const index = answer.readUInt32LE(buffer.index);
    const planes = this.mapped[index]!.map(({ mapping, length }, at) => {
      const own = this.planeIn(answer, at);
      const end = Math.min(
        own ? own.readUInt32LE(plane.bytesused) : answer.readUInt32LE(buffer.bytesused),
        length,
      );
      const start = Math.min(own?.readUInt32LE(plane.data_offset) ?? 0, end);
      return { mapping, start, length: end - start };
    });
    const time = (at: number): number => Number(readPointer(answer, at, this.system.pointerSize));
    const bytes = planes.reduce((sum, { length }) => sum + length, 0);
    const isFlagged = (answer.readUInt32LE(buffer.flags) & abi.V4L2_BUF_FLAG_ERROR) !== 0;
    const tick = {
      timeMs: time(buffer['timestamp.tv_sec']) * 1000 + time(buffer['timestamp.tv_usec']) / 1000,
      sequence: this.receiver.numbersOnlyBuffers ? 0 : answer.readUInt32LE(buffer.sequence),
      isDamaged: isFlagged || bytes < this.leastBytes,
    };
    return { index, tick, planes };
  }

  /** The size of a whole frame. With a stride that is too short for the format, the driver's own. */
  private get leastBytes(): number {
    const { planes, imageBytes } = this.format;
    return Math.min(bytesOfFrame(this.format) ?? 1, planes === 1 ? imageBytes : Infinity);
  }

  private get hasPlanes(): boolean {
    return this.kind.bufferType === abi.V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
  }

  private planeIn(struct: Buffer, at: number): Buffer | undefined {
    const { buffer, plane } = this.structs;
    return this.hasPlanes ? struct.subarray(buffer.sizeof + at * plane.sizeof) : undefined;
  }

  private bufferCall(request: number, index: number): IoctlCall {
    const { buffer, plane } = this.structs;
    const planes = this.hasPlanes ? this.format.planes : 0;
    const argument = structWith(buffer.sizeof + planes * plane.sizeof, {
      [buffer.index]: index,
      [buffer.type]: this.kind.bufferType,
      [buffer.memory]: abi.V4L2_MEMORY_MMAP,
      [buffer.m]: planes && buffer.sizeof,
      [buffer.length]: planes,
    });
    return { request, argument, shape: planes > 0 ? { pointers: [buffer.m] } : {} };
  }

  private check(step: CaptureStep, result: number): number {
    if (result < 0) throw new FailureError(explainCapture(this.node, step, -result));
    return result;
  }

  private call({ request, argument, shape }: IoctlCall): Buffer {
    this.check('buffers', this.system.ioctl(this.descriptor, request, argument, shape));
    return argument;
  }

  private switch(request: number, step?: CaptureStep): void {
    const type = structWith(4, { 0: this.kind.bufferType });
    const result = this.system.ioctl(this.descriptor, request, type, { isSlow: true });
    if (step) this.check(step, result);
  }

  private readFormat(): NodeFormat {
    const format = readNodeFormat(this.system, this.descriptor, this.kind);
    if (typeof format === 'number')
      throw new FailureError(explainCapture(this.node, 'format', format));
    if (
      format.imageBytes > MAX_FRAME_BYTES ||
      Math.max(format.width, format.height) > MAX_FRAME_SIDE
    )
      throw refusal(
        `The frames of ${this.node} are larger than the limit of ${MAX_FRAME_BYTES / 2 ** 20} MB, or ${MAX_FRAME_SIDE} pixels a side`,
      );
    return { ...format, ...storageOn(this.receiver, format) };
  }

  /** Whether a 32-bit program must use the buffer ioctls with 64-bit times, as the kernel has no others. */
  private lacks32BitTime(): boolean {
    if (this.system.pointerSize === 8) return false;
    const { request, argument, shape } = this.bufferCall(this.structs.VIDIOC_QUERYBUF, 0);
    return this.system.ioctl(this.descriptor, request, argument, shape) === -Errno.ENOTTY;
  }

  private addBuffers(): void {
    const { BUFFER_REQUEST } = abi;
    const wanted = clamp(
      Math.floor(BUFFERS.bytes / this.format.imageBytes),
      BUFFERS.fewest,
      BUFFERS.most,
    );
    const argument = structWith(BUFFER_REQUEST.sizeof, {
      [BUFFER_REQUEST.count]: wanted,
      [BUFFER_REQUEST.type]: this.kind.bufferType,
      [BUFFER_REQUEST.memory]: abi.V4L2_MEMORY_MMAP,
    });
    this.call({ request: abi.VIDIOC_REQBUFS, argument, shape: { isSlow: true } });
    if (this.lacks32BitTime()) this.structs = abi.captureAbi(4, 8);
    const { buffer, plane, VIDIOC_QUERYBUF } = this.structs;
    for (let index = 0; index < argument.readUInt32LE(BUFFER_REQUEST.count); index++) {
      const answer = this.call(this.bufferCall(VIDIOC_QUERYBUF, index));
      this.mapped.push([]);
      for (let at = 0; at < this.format.planes; at++) {
        const own = this.planeIn(answer, at);
        const [struct, offsets] = own ? [own, plane] : [answer, buffer];
        const length = struct.readUInt32LE(offsets.length);
        const mapping = this.system.map(this.descriptor, struct.readUInt32LE(offsets.m), length);
        this.mapped[index]!.push({ mapping: this.check('buffers', mapping), length });
      }
      this.call(this.queueCall(index));
    }
  }
}
