// The demo's capture node. Its format follows the bridge's FRAME_SIZE and STRIDE registers.
import { clamp } from '@shared/base/numbers';
import { fourccCode } from '@shared/model/overlay/pixel-formats';
import * as abi from '../hardware/abi/capture';
import { Errno } from '../hardware/system/errno';
import type { Clock, DemoChip } from './chips';
import type { IoctlHandler } from './kernel';
import { FIELD_NONE } from './overlays';
import { sensorImage } from './scene';
import type { DemoSensor } from './sensor';

const { buffer: BUFFER, format: FORMAT, ...calls } = abi.captureAbi(8);
const { PIX, BUFFER_REQUEST, FORMAT_ENTRY } = abi;
const FOURCCS = { plain: 'RG10', packed: 'pRAA' };
const LARGEST_SIDE = 4096;
const FRAME_SIZE = 0x18;
const STRIDE = 0x1c;

interface Format {
  width: number;
  height: number;
  stride: number;
  isPacked: boolean;
}

function alignedSize(width: number, height: number): Pick<Format, 'width' | 'height'> {
  return {
    width: clamp(width & ~3, 4, LARGEST_SIDE),
    height: clamp(height & ~1, 2, LARGEST_SIDE),
  };
}

/** Returns the format nearest to the one that a `v4l2_pix_format` asks for. */
function nearestFormat(pix: Buffer): Format {
  const size = alignedSize(pix.readUInt32LE(PIX.width), pix.readUInt32LE(PIX.height));
  const isPacked = pix.readUInt32LE(PIX.pixelformat) === fourccCode(FOURCCS.packed);
  const asked = pix.readUInt32LE(PIX.bytesperline);
  const stride = isPacked
    ? clamp(asked, (size.width * 5) / 4, 2 * size.width - 1)
    : clamp(asked, 2 * size.width, 4 * LARGEST_SIDE);
  return { ...size, stride, isPacked };
}

function describe({ width, height, stride, isPacked }: Format, pix: Buffer): number {
  pix.writeUInt32LE(width, PIX.width);
  pix.writeUInt32LE(height, PIX.height);
  pix.writeUInt32LE(fourccCode(isPacked ? FOURCCS.packed : FOURCCS.plain), PIX.pixelformat);
  pix.writeUInt32LE(FIELD_NONE, PIX.field);
  pix.writeUInt32LE(stride, PIX.bytesperline);
  pix.writeUInt32LE(stride * height, PIX.sizeimage);
  return 0;
}

function render(sensor: DemoSensor, { width, height, stride, isPacked }: Format): Uint8Array {
  const valueAt = sensorImage(sensor.settings());
  const bytes = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = valueAt(x, y);
      const at = y * stride + (isPacked ? (x >> 2) * 5 : 2 * x);
      if (isPacked) {
        bytes[at + (x & 3)] = value >> 2;
        bytes[at + 4]! |= (value & 3) << (2 * (x & 3));
      } else {
        bytes[at] = value;
        bytes[at + 1] = value >> 8;
      }
    }
  }
  return bytes;
}

export class DemoCapture {
  /** How many frames have been delivered, each with one interrupt. */
  delivered = 0;
  /** Called when the sensor's clock lane stops during a stream. */
  onClockLost?: () => void;
  /** The format, which is locked while buffers are allocated. */
  private fixed?: Format;
  private queued: number[] = [];
  private stream?: { firstFrame: number; lastFrame: number; hasLostClock?: boolean };
  private picture?: { key: string; bytes: Uint8Array };

  constructor(
    private readonly sensor: DemoSensor,
    private readonly bridge: DemoChip,
    private readonly isSensorOn: () => boolean,
    private readonly clock: Clock,
  ) {}

  get isStreaming(): boolean {
    return this.stream !== undefined;
  }

  get hasClock(): boolean {
    return this.isStreaming && !this.stream!.hasLostClock;
  }

  /** Returns the newest frame's pixels. All simulated buffers share this memory. */
  pixels(): Uint8Array {
    return this.picture?.bytes ?? new Uint8Array(this.imageBytes());
  }

  release(): void {
    this.fixed = this.stream = undefined;
    this.queued = [];
  }

  /** Returns an ioctl handler that serves the capture ioctls, and passes the rest to `others`. */
  addTo(others: IoctlHandler): IoctlHandler {
    type Handlers = Record<number, (struct: Buffer) => number>;
    // The overlay has formats too, which `others` serves.
    const ofFormat = (request: number, work: (pix: Buffer) => number): Handlers => ({
      [request]: (struct) =>
        struct.readUInt32LE(FORMAT.type) === abi.V4L2_BUF_TYPE_VIDEO_CAPTURE
          ? work(struct.subarray(FORMAT.fmt))
          : others(request, struct),
    });
    const handlers: Handlers = {
      ...ofFormat(calls.VIDIOC_G_FMT, (pix) => describe(this.format(), pix)),
      ...ofFormat(calls.VIDIOC_TRY_FMT, (pix) => describe(nearestFormat(pix), pix)),
      ...ofFormat(calls.VIDIOC_S_FMT, (pix) => this.setFormat(pix)),
      [abi.VIDIOC_ENUM_FMT]: (struct) => {
        const fourcc = Object.values(FOURCCS)[struct.readUInt32LE(FORMAT_ENTRY.index)];
        if (fourcc) struct.writeUInt32LE(fourccCode(fourcc), FORMAT_ENTRY.pixelformat);
        return fourcc ? 0 : -Errno.EINVAL;
      },
      [abi.VIDIOC_REQBUFS]: (struct) => {
        if (this.fixed) return -Errno.EBUSY;
        if (struct.readUInt32LE(BUFFER_REQUEST.count) > 0) this.fixed = this.format();
        return 0;
      },
      [calls.VIDIOC_QUERYBUF]: (struct) => {
        struct.writeUInt32LE(this.imageBytes(), BUFFER.length);
        return 0;
      },
      [calls.VIDIOC_QBUF]: (struct) => {
        this.queued.push(struct.readUInt32LE(BUFFER.index));
        return 0;
      },
      [calls.VIDIOC_DQBUF]: (struct) => this.dequeue(struct),
      [abi.VIDIOC_STREAMON]: () => this.start(),
      [abi.VIDIOC_STREAMOFF]: () => {
        this.stream = undefined;
        return 0;
      },
    };
    return (request, struct) => handlers[request]?.(struct) ?? others(request, struct);
  }

  /**
   * Derives the format from the bridge's registers. A stride too short for 16 bits per pixel
   * selects the packed 10-bit format.
   */
  private format(): Format {
    if (this.fixed) return this.fixed;
    const size = this.bridge.read(FRAME_SIZE);
    const { width, height } = alignedSize(size & 0xffff, size >>> 16);
    const stride = clamp(this.bridge.read(STRIDE), (width * 5) / 4, 4 * LARGEST_SIDE);
    return { width, height, stride, isPacked: stride < 2 * width };
  }

  private imageBytes(): number {
    return this.format().stride * this.format().height;
  }

  private setFormat(pix: Buffer): number {
    if (this.fixed) return -Errno.EBUSY;
    const { width, height, stride } = nearestFormat(pix);
    this.bridge.write(FRAME_SIZE, (height << 16) | width);
    this.bridge.write(STRIDE, stride);
    return describe(this.format(), pix);
  }

  private fitsSensor(): boolean {
    const [sent, expected] = [this.sensor.settings(), this.format()];
    return sent.width === expected.width && sent.height === expected.height;
  }

  /** Renders the picture again if a sensor setting or the format has changed. */
  private expose(): void {
    const format = this.format();
    const key = JSON.stringify([this.sensor.settings(), format]);
    if (this.picture?.key !== key) this.picture = { key, bytes: render(this.sensor, format) };
  }

  private start(): number {
    if (!this.fitsSensor()) return -Errno.EPIPE;
    // Render before counting frames, since the first picture takes as long as several frames.
    this.expose();
    const frame = Math.floor(this.sensor.frames());
    this.stream = { firstFrame: frame + 1, lastFrame: frame };
    return 0;
  }

  /** Handles VIDIOC_DQBUF. Frames for which no buffer was queued are dropped. */
  private dequeue(struct: Buffer): number {
    const { stream, sensor, queued } = this;
    if (!stream) return -Errno.EINVAL;
    // Read the frame count and the clock together, or rendering time would skew the timestamp.
    const [frames, now] = [sensor.frames(), this.clock()];
    const newest = Math.floor(frames);
    if (!sensor.sendsFrames() && !stream.hasLostClock) this.onClockLost?.();
    stream.hasLostClock = !sensor.sendsFrames();
    if (!this.isSensorOn() || stream.hasLostClock) stream.lastFrame = newest;
    const frame = Math.max(stream.lastFrame + 1, newest - queued.length + 1);
    if (frame > newest) return -Errno.EAGAIN;
    stream.lastFrame = frame;
    this.delivered++;
    this.expose();
    const timeUs = Math.max(Math.round((now - (frames - frame) * sensor.frameMs()) * 1000), 0);
    struct.writeUInt32LE(queued.shift()!, BUFFER.index);
    struct.writeUInt32LE(this.imageBytes(), BUFFER.bytesused);
    struct.writeUInt32LE(this.fitsSensor() ? 0 : abi.V4L2_BUF_FLAG_ERROR, BUFFER.flags);
    struct.writeUInt32LE(Math.floor(timeUs / 1e6), BUFFER['timestamp.tv_sec']);
    struct.writeUInt32LE(timeUs % 1e6, BUFFER['timestamp.tv_usec']);
    struct.writeUInt32LE(frame - stream.firstFrame, BUFFER.sequence);
    return 0;
  }
}
