// Presents a frame of any pixel format as a raster: colour channels that can be read as numbers.
import { refusal } from '../../base/failure';
import { partitionPoint } from '../../base/numbers';
import { quote } from '../../base/text';
import {
  withOverrides,
  type Frame,
  type FrameFormat,
  type Overrides,
} from '../../model/picture/frame';
import { layoutOf, rowBytes, type PixelLayout } from '../../model/picture/layouts';
import { shrunkFormat } from '../../model/picture/shrink';
import { channelLayoutsOf, type ChannelLayout } from './channel-layouts';

/** Returns one row of a channel's values. Every call reuses the same array. */
type RowReader = (y: number) => Uint16Array;

export interface Channel {
  name: string;
  /**
   * `top` is the highest valid value, and `ceiling` the highest that the channel's bytes can hold.
   */
  top: number;
  ceiling: number;
  /**
   * The black and white levels, at or beyond which a value counts as clipped. Unset for Cb and Cr.
   */
  limits?: [black: number, white: number];
  readerOf(columns: ArrayLike<number>): RowReader;
}

export interface Raster {
  colours: 'bayer' | 'grey' | 'rgb' | 'yuv';
  /**
   * The format of the full-size frame, with the user's overrides. Coordinates refer to it even if
   * the data is subsampled.
   */
  format: FrameFormat;
  /** The number of rows that have data. It is less than the height if the frame is truncated. */
  rows: number;
  shrink: number;
  /** The Bayer order, such as `RGGB`. Unset for other formats. */
  order?: string;
  channels: Channel[];
  /** Faster versions of `channels` that read only the top 8 bits, where those fill a whole byte. */
  roughChannels: Channel[];
}

const COLOURS: Record<Exclude<PixelLayout['kind'], 'jpeg'>, Raster['colours']> = {
  bayer: 'bayer',
  grey: 'grey',
  yuv422: 'yuv',
  yuvPlanes: 'yuv',
  rgb565: 'rgb',
  rgb: 'rgb',
};

const LIMITED_RANGE: [number, number] = [16, 235];

/**
 * Reads one row of a channel. This is the hot loop, so it takes all its data as arguments, which
 * are much faster to access than a closure's variables.
 */
function readRow(
  data: Uint8Array,
  start: number,
  positions: Int32Array,
  { lowBits, mask }: ChannelLayout,
  drop: number,
  values: Uint16Array,
): void {
  const lowMask = (1 << lowBits) - 1;
  for (let at = 0, { length } = values; at < length; at++) {
    const packed = positions[at]!;
    const high = start + (packed >> 8);
    const low = (data[high + ((packed >> 4) & 15) - 1]! >> (packed & 15)) & lowMask;
    values[at] = (((data[high]! << lowBits) | low) & mask) >> drop;
  }
}

/** Like `readRow`, for low bits that run on into further bytes. */
function readAcrossBytes(
  data: Uint8Array,
  start: number,
  positions: Int32Array,
  { lowBits, mask }: ChannelLayout,
  drop: number,
  values: Uint16Array,
): void {
  const [lowMask, last] = [(1 << lowBits) - 1, data.length - 1];
  for (let at = 0, { length } = values; at < length; at++) {
    const packed = positions[at]!;
    const high = start + (packed >> 8);
    const low = high + ((packed >> 4) & 15) - 1;
    const word =
      data[low]! | (data[Math.min(low + 1, last)]! << 8) | (data[Math.min(low + 2, last)]! << 16);
    values[at] = (((data[high]! << lowBits) | ((word >> (packed & 15)) & lowMask)) & mask) >> drop;
  }
}

function readBytes(
  data: Uint8Array,
  start: number,
  positions: Int32Array,
  values: Uint16Array,
): void {
  for (let at = 0, { length } = values; at < length; at++)
    values[at] = data[start + (positions[at]! >> 8)]!;
}

function roughly(channelLayout: ChannelLayout): ChannelLayout {
  return channelLayout.bits - channelLayout.lowBits === 8
    ? { ...channelLayout, bits: 8, lowBits: 0 }
    : channelLayout;
}

function channelReader(
  data: Uint8Array,
  channelLayout: ChannelLayout,
  columns: Int32Array,
  drop: number,
): RowReader {
  // Pack each column's position into one integer: the offset of the high byte (bits 8 and up), the
  // distance to the low byte plus 1 (bits 7:4), and the shift of the low bits (bits 3:0).
  const positions = columns.map((x) => {
    const [high, low, shift] = channelLayout.at(x);
    return (high << 8) | ((low - high + 1) << 4) | shift;
  });
  const values = new Uint16Array(columns.length);
  const read = channelLayout.spansBytes ? readAcrossBytes : readRow;
  return (y) => {
    if (channelLayout.lowBits + drop === 0)
      readBytes(data, channelLayout.rowStart(y), positions, values);
    else read(data, channelLayout.rowStart(y), positions, channelLayout, drop, values);
    return values;
  };
}

export function layoutToShow(format: FrameFormat): PixelLayout {
  const layout = layoutOf(format);
  if (layout) return layout;
  throw refusal(
    `Frames in the format ${quote(format.fourcc)} cannot be shown`,
    'Save a frame as a raw file, or choose another format with v4l2-ctl -d NODE --set-fmt-video.',
  );
}

/** Builds a raster from a frame. A JPEG frame must be decoded first (see `decodedFrame`). */
export function rasterOf(frame: Frame, overrides: Overrides = {}): Raster {
  const { data, shrink } = frame;
  // A subsampled frame was cut with the overrides of its request, and its format already has them.
  const format = withOverrides(frame.format, shrink > 1 ? { shift: overrides.shift } : overrides);
  const layout = layoutToShow(format);
  if (layout.kind === 'jpeg') throw new Error('A JPEG has no raster');
  const colours = COLOURS[layout.kind];
  const stored = shrink > 1 ? shrunkFormat(format, shrink) : format;
  const cell = colours === 'bayer' ? 2 : 1;
  const toStored = (position: number, length: number): number =>
    Math.min(Math.floor(position / shrink), length - (length % cell) - 1);
  const shift = colours === 'bayer' || colours === 'grey' ? (format.shift ?? 0) : 0;
  const channelLayouts = channelLayoutsOf(layout, stored, overrides);

  function channelOf(channelLayout: ChannelLayout, index: number): Channel {
    const top = 2 ** Math.max(channelLayout.bits + Math.min(shift, 0), 1) - 1;
    const isLimited = colours === 'yuv' && !format.isFullRange;
    const isChroma = colours === 'yuv' && index > 0;
    return {
      name: channelLayout.name,
      top,
      ceiling: Math.min(2 ** (8 + channelLayout.lowBits) - 1, channelLayout.mask),
      limits: isChroma ? undefined : isLimited ? LIMITED_RANGE : [0, top],
      readerOf(columns) {
        const own = new Int32Array(columns).map((x) => toStored(x, stored.width));
        const read = channelReader(data, channelLayout, own, Math.max(shift, 0));
        return (y) => read(toStored(y, stored.height));
      },
    };
  }

  const length = rowBytes(layout, stored.width);
  const isMissing = (y: number): boolean =>
    channelLayouts.some(
      (each) =>
        each.rowStart(toStored(y, stored.height)) + length / (each.across ?? 1) > data.length,
    );
  return {
    colours,
    format,
    rows: partitionPoint(format.height, isMissing),
    shrink,
    order: colours === 'bayer' ? (overrides.order ?? layout.order) : undefined,
    channels: channelLayouts.map(channelOf),
    roughChannels: (shift === 0 ? channelLayouts.map(roughly) : channelLayouts).map(channelOf),
  };
}

/**
 * Returns the index of the channel (R, Gr, Gb or B) that a pixel of a Bayer frame really samples.
 */
export function bayerChannelAt({ order = '' }: Raster, x: number, y: number): number {
  return ((y % 2) * 2 + (x % 2)) ^ order.indexOf('R');
}

/** Returns a pixel's channel names and values. A Bayer pixel has only its own colour. */
export function valuesAt(raster: Raster, x: number, y: number): [name: string, value: number][] {
  const { colours, channels } = raster;
  const own = colours === 'bayer' ? [channels[bayerChannelAt(raster, x, y)]!] : channels;
  return own.map((channel) => [channel.name, channel.readerOf([x])(y)[0]!]);
}

/** Converts a JPEG decoder's output, with 3 or 4 bytes for each pixel, to an RGB24 frame. */
export function decodedFrame(pixels: ArrayLike<number>, width: number, height: number): Frame {
  const step = pixels.length / (width * height);
  const data = new Uint8Array(width * height * 3);
  for (let from = 0, to = 0; to < data.length; from += step, to += 3) {
    data[to] = pixels[from]!;
    data[to + 1] = pixels[from + 1]!;
    data[to + 2] = pixels[from + 2]!;
  }
  return { format: { fourcc: 'RGB3', width, height, stride: width * 3 }, data, shrink: 1 };
}
