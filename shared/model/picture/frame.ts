import type { Receiver } from '../receivers/receivers';
import { hasSpareBits, layoutOf, rowBytes, type BayerOrder } from './layouts';

export interface FrameFormat {
  fourcc: string;
  width: number;
  height: number;
  /** Bytes from one row to the next. */
  stride: number;
  /** The byte offsets of the planes of Cb and Cr, if they came in buffers of their own. */
  chromaStarts?: number[];
  /** Raw pixels follow each other without padding bits, although the FourCC gives each a word. */
  isCompact?: boolean;
  /** How many bits higher in its word the receiver stores each raw pixel than the FourCC says. */
  shift?: number;
  /** YUV values use the full range, 0 to 255. Otherwise black is 16 and white is 235. */
  isFullRange?: boolean;
  /** YUV colours use the Rec. 709 matrix. Otherwise they use BT.601. */
  isRec709?: boolean;
}

export interface Frame {
  /** The format of the full-size frame, even if `data` is subsampled. */
  format: FrameFormat;
  /** The pixel data, with the planes one after the other. */
  data: Uint8Array;
  /** Subsampling factor: keeps every Nth pixel group in each direction. */
  shrink: number;
  isDamaged?: boolean;
}

/** The user's corrections to the frame format that the driver reports. */
export interface Overrides {
  order?: BayerOrder;
  /**
   * How many bits higher the pixel values sit than the format says. If negative, the values have
   * that many fewer bits than the format says.
   */
  shift?: number;
  swapsBytes?: boolean;
  stride?: number;
  isCompact?: boolean;
}

export function withOverrides(format: FrameFormat, overrides: Overrides = {}): FrameFormat {
  const { stride = format.stride, isCompact = format.isCompact, shift = format.shift } = overrides;
  return { ...format, stride, isCompact, shift };
}

/** Returns how a receiver really stores the pixels, where that differs from what the FourCC says. */
export function storageOn(
  { rawStorage }: Receiver,
  format: FrameFormat,
): Pick<FrameFormat, 'isCompact' | 'shift'> {
  const layout = layoutOf(format);
  if (!layout || !hasSpareBits(layout)) return {};
  if (rawStorage === 'high') return { shift: 16 - layout.bits };
  // A program can switch such a receiver to 16-bit words, and only the stride tells.
  const isCompact = rawStorage === 'compact' && format.stride < rowBytes(layout, format.width);
  return isCompact ? { isCompact } : {};
}

/** A rectangle in a frame, measured in pixels of the full-size frame. */
export interface Region {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A video node that can capture frames. */
export interface CaptureNode {
  node: string;
  name: string;
  /** The keys of the chips whose frames can reach this node. */
  chips: string[];
  /** True if a sensor is linked to this node. */
  hasSensor: boolean;
  /** The node was left closed and its driver is unknown, so it may be a codec's, for example. */
  mayNotCapture?: boolean;
}

/** Formats a capture node for display, such as `/dev/video0 (unicam-image)`. */
export function describeNode({ node, name }: CaptureNode): string {
  return `${node} (${name})`;
}

/** Formats a frame format for display, such as `640x480 SRGGB10`. */
export function describeFormat(format: FrameFormat): string {
  return `${format.width}x${format.height} ${layoutOf(format)?.name ?? format.fourcc}`;
}

/** Says how the pixels are stored, if the FourCC does not. */
export function describeStorage({ isCompact, shift }: FrameFormat): string | undefined {
  if (isCompact) return 'stored compactly';
  return shift ? `stored ${shift} bits higher` : undefined;
}

export interface Plane {
  start: number;
  stride: number;
  /** How many times fewer bytes in a row, and how many times fewer rows, it has than the first. */
  across: number;
  down: number;
}

/** Returns where each plane of a frame lies. All formats but planar YUV have just one. */
export function planesOf(format: FrameFormat): Plane[] {
  const { stride, height, chromaStarts } = format;
  const { planes: across = 0, rows: down = 1 } = layoutOf(format)?.chroma ?? {};
  const ownStride = Math.ceil(stride / across);
  const chroma = Array.from({ length: across }, (_, at) => ({
    start: chromaStarts?.[at] ?? stride * height + at * ownStride * Math.ceil(height / down),
    stride: ownStride,
    across,
    down,
  }));
  return [{ start: 0, stride, across: 1, down: 1 }, ...chroma];
}

/**
 * Returns a frame's size in bytes, without the padding after its last row. Returns undefined for
 * JPEG and for unknown formats.
 */
export function bytesOfFrame(format: FrameFormat): number | undefined {
  const layout = layoutOf(format);
  if (!layout || layout.kind === 'jpeg') return undefined;
  const { start, stride, across, down } = planesOf(format).at(-1)!;
  const lastRow = start + stride * (Math.ceil(format.height / down) - 1);
  return lastRow + rowBytes(layout, format.width) / across;
}

/** The part of the picture to measure, and the user's corrections to its format. */
export interface Measuring {
  region?: Region;
  overrides?: Overrides;
}
