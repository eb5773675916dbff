// Describes where each colour channel's values lie in a frame's bytes, so that one loop in
// raster.ts can read every pixel format.
import { planesOf, type FrameFormat, type Overrides } from '../../model/picture/frame';
import { groupOf, type PixelLayout } from '../../model/picture/layouts';

export interface ChannelLayout {
  name: string;
  bits: number;
  /** How many low bits of a pixel value lie in a second byte: `(high << lowBits) | low`. */
  lowBits: number;
  /** The mask that selects this channel's bits once the high byte and the low bits are joined. */
  mask: number;
  /** The low bits may run on from their byte into the next two. */
  spansBytes?: boolean;
  /** How many times fewer bytes its rows have than those of the frame's first plane. */
  across?: number;
  rowStart(y: number): number;
  /** Locates pixel `x` in its row: the offsets of its two bytes, and the shift of its low bits. */
  at(x: number): [high: number, low: number, lowShift: number];
}

const IPU3_BLOCK = { pixels: 25, bytes: 32 };

const even = (number: number): number => number - (number % 2);

function inBytes(
  name: string,
  rowStart: ChannelLayout['rowStart'],
  byteAt: (x: number) => number,
): ChannelLayout {
  return { name, bits: 8, lowBits: 0, mask: 0xff, rowStart, at: (x) => [byteAt(x), byteAt(x), 0] };
}

function rawLayout(layout: PixelLayout, stride: number, swap: number): ChannelLayout {
  const { bits, packing } = layout;
  const plain = {
    ...inBytes(
      'Grey',
      (y) => y * stride,
      (x) => x,
    ),
    bits,
    mask: 0xffff,
  };
  if (bits === 8) return plain;
  if (!packing) return { ...plain, lowBits: 8, at: (x) => [2 * x + 1 - swap, 2 * x + swap, 0] };
  const { pixels, bytes } = packing === 'ipu3' ? IPU3_BLOCK : groupOf(layout);
  // In a stream of bits no pixel has a high byte of its own, so all its bits count as low.
  const [highBytes, lowBits] = packing === 'mipi' ? [pixels, bits - 8] : [0, bits];
  return {
    ...plain,
    lowBits,
    mask: 2 ** bits - 1,
    spansBytes: 8 % lowBits !== 0,
    at(x) {
      const [group, bit] = [Math.floor(x / pixels) * bytes, (x % pixels) * lowBits];
      const low = group + highBytes + (bit >> 3);
      return [highBytes > 0 ? group + (x % pixels) : low, low, bit % 8];
    },
  };
}

/**
 * Returns the four Bayer channels. Every pixel of a 2x2 cell gets all four of the cell's values.
 */
function bayerLayouts(whole: ChannelLayout, order: string): ChannelLayout[] {
  const red = order.indexOf('R');
  const corners = { R: red, Gr: red ^ 1, Gb: red ^ 2, B: red ^ 3 };
  return Object.entries(corners).map(([name, corner]) => ({
    ...whole,
    name,
    rowStart: (y) => whole.rowStart(even(y) + (corner >> 1)),
    at: (x) => whole.at(even(x) + (corner & 1)),
  }));
}

function rgb565Layouts(rowStart: ChannelLayout['rowStart'], low: number): ChannelLayout[] {
  const high = 1 - low;
  const field = (
    name: string,
    bits: number,
    lowBits: number,
    byte: number,
    shift: number,
  ): ChannelLayout => ({
    name,
    bits,
    lowBits,
    mask: 2 ** bits - 1,
    rowStart,
    at: (x) => [2 * x + high, 2 * x + byte, shift],
  });
  return [field('R', 5, 5, high, 3), field('G', 6, 3, low, 5), field('B', 5, 5, low, 0)];
}

/** Returns a format's channels, in the order R Gr Gb B, or R G B, or Y Cb Cr, or grey alone. */
export function channelLayoutsOf(
  layout: PixelLayout,
  format: FrameFormat,
  overrides: Overrides,
): ChannelLayout[] {
  const { kind, order = '' } = layout;
  const swap = overrides.swapsBytes ? 1 : 0;
  const row = (y: number): number => y * format.stride;
  // Cb and Cr lie in the last planes: side by side in one, or each in its own.
  const chroma = (pairBytes: number): ChannelLayout[] =>
    Object.entries({ Cb: 'U', Cr: 'V' }).map(([name, letter]) => {
      const position = order.indexOf(letter) ^ swap;
      const planes = planesOf(format);
      const isApart = layout.chroma?.planes === 2;
      const { start, stride, across, down } = planes.at(isApart ? 1 + position : -1)!;
      const rowStart = (y: number): number => start + Math.floor(y / down) * stride;
      const byteAt = (x: number): number =>
        ((x >> 1) * pairBytes) / across + (isApart ? 0 : position);
      return { ...inBytes(name, rowStart, byteAt), across };
    });
  switch (kind) {
    case 'bayer':
      return bayerLayouts(rawLayout(layout, format.stride, swap), overrides.order ?? order);
    case 'yuv422':
      return [inBytes('Y', row, (x) => 2 * x + (order.indexOf('Y') ^ swap)), ...chroma(4)];
    case 'yuvPlanes':
      return [inBytes('Y', row, (x) => x), ...chroma(2)];
    case 'rgb565':
      return rgb565Layouts(row, Number(order === 'big') ^ swap);
    case 'rgb':
      return ['R', 'G', 'B'].map((name) => {
        const offset = swap ? order.length - 1 - order.indexOf(name) : order.indexOf(name);
        return inBytes(name, row, (x) => order.length * x + offset);
      });
    default:
      return [rawLayout(layout, format.stride, swap)];
  }
}
