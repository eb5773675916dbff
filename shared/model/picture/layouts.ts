// The memory layout of each pixel format that Regscope can display.

/** The Bayer orders. Each names the colours of the top-left 2x2 cell, row by row. */
export const BAYER_ORDERS = ['RGGB', 'GRBG', 'GBRG', 'BGGR'] as const;
export type BayerOrder = (typeof BAYER_ORDERS)[number];

/**
 * How raw pixels of more than 8 bits are packed, if they do not each have a 16-bit word:
 * - `mipi`: the top 8 bits of each pixel in a group, and then all their low bits.
 * - `compact`: all bits in one stream, the lowest first, as Rockchip's receivers store them.
 * - `ipu3`: such a stream, padded to 32 bytes after every 25 pixels.
 */
type Packing = 'mipi' | 'compact' | 'ipu3';

export interface PixelLayout {
  /** The format's name in videodev2.h, without the `V4L2_PIX_FMT_` prefix. */
  name: string;
  kind: 'bayer' | 'grey' | 'yuv422' | 'yuvPlanes' | 'rgb565' | 'rgb' | 'jpeg';
  bits: number;
  packing?: Packing;
  /** The order of the colours in a Bayer cell, of the bytes in a pixel, or of Cb (U) and Cr (V). */
  order?: string;
  /** Of `yuvPlanes`: how many planes follow Y, and how many rows share one row of them. */
  chroma?: { planes: 1 | 2; rows: 1 | 2 };
}

type Entry = [fourcc: string, layout: PixelLayout];

function raw(bits: number, bayer: string, grey: string, packing?: Packing): Entry[] {
  const named = (base: string): string =>
    packing === 'ipu3' ? `IPU3_${base}${bits}` : `${base}${bits}${packing ? 'P' : ''}`;
  const ofBayer = bayer.split(' ').map((fourcc, at): Entry => {
    const order = BAYER_ORDERS[at]!;
    return [fourcc, { name: named(`S${order}`), kind: 'bayer', bits, packing, order }];
  });
  const name = bits === 8 ? 'GREY' : named('Y');
  return [...ofBayer, [grey, { name, kind: 'grey', bits, packing }]];
}

function colour(name: string, kind: PixelLayout['kind'], order?: string): PixelLayout {
  return { name, kind, bits: 8, order };
}

/** A planar YUV format, and its twin whose planes each have a buffer of their own. */
function planar(fourccs: string, name: string, order: string, planes: 1 | 2, rows: 1 | 2): Entry[] {
  return fourccs
    .split(' ')
    .map((fourcc, at) => [
      fourcc,
      { ...colour(at === 0 ? name : `${name}M`, 'yuvPlanes', order), chroma: { planes, rows } },
    ]);
}

/** The layouts of the formats that can be displayed, keyed by FourCC. */
export const PIXEL_LAYOUTS: ReadonlyMap<string, PixelLayout> = new Map([
  ...raw(8, 'RGGB GRBG GBRG BA81', 'GREY'),
  ...raw(10, 'RG10 BA10 GB10 BG10', 'Y10 '),
  ...raw(10, 'pRAA pgAA pGAA pBAA', 'Y10P', 'mipi'),
  ...raw(10, 'ip3r ip3G ip3g ip3b', 'ip3y', 'ipu3'),
  ...raw(12, 'RG12 BA12 GB12 BG12', 'Y12 '),
  ...raw(12, 'pRCC pgCC pGCC pBCC', 'Y12P', 'mipi'),
  ...raw(14, 'RG14 GR14 GB14 BG14', 'Y14 '),
  ...raw(14, 'pREE pgEE pGEE pBEE', 'Y14P', 'mipi'),
  ...raw(16, 'RG16 GR16 GB16 BYR2', 'Y16 '),
  ['YUYV', colour('YUYV', 'yuv422', 'YUYV')],
  ['YVYU', colour('YVYU', 'yuv422', 'YVYU')],
  ['UYVY', colour('UYVY', 'yuv422', 'UYVY')],
  ['VYUY', colour('VYUY', 'yuv422', 'VYUY')],
  ...planar('NV12 NM12', 'NV12', 'UV', 1, 2),
  ...planar('NV21 NM21', 'NV21', 'VU', 1, 2),
  ...planar('NV16 NM16', 'NV16', 'UV', 1, 1),
  ...planar('NV61 NM61', 'NV61', 'VU', 1, 1),
  ...planar('YU12 YM12', 'YUV420', 'UV', 2, 2),
  ...planar('YV12 YM21', 'YVU420', 'VU', 2, 2),
  ['RGBP', colour('RGB565', 'rgb565', 'little')],
  ['RGBR', colour('RGB565X', 'rgb565', 'big')],
  ['RGB3', colour('RGB24', 'rgb', 'RGB')],
  ['BGR3', colour('BGR24', 'rgb', 'BGR')],
  ['RGB4', colour('RGB32', 'rgb', 'XRGB')],
  ['BX24', colour('XRGB32', 'rgb', 'XRGB')],
  ['BA24', colour('ARGB32', 'rgb', 'XRGB')],
  ['BGR4', colour('BGR32', 'rgb', 'BGRX')],
  ['XR24', colour('XBGR32', 'rgb', 'BGRX')],
  ['AR24', colour('ABGR32', 'rgb', 'BGRX')],
  ['XB24', colour('RGBX32', 'rgb', 'RGBX')],
  ['AB24', colour('RGBA32', 'rgb', 'RGBX')],
  ['RX24', colour('BGRX32', 'rgb', 'XBGR')],
  ['RA24', colour('BGRA32', 'rgb', 'XBGR')],
  ['MJPG', colour('MJPEG', 'jpeg')],
  ['JPEG', colour('JPEG', 'jpeg')],
]);

/** Whether each pixel has a 16-bit word with bits to spare, which a receiver may use otherwise. */
export function hasSpareBits({ bits, packing }: PixelLayout): boolean {
  return bits > 8 && bits < 16 && packing === undefined;
}

/** Returns a format's layout, or undefined if it cannot be displayed. */
export function layoutOf(format: { fourcc: string; isCompact?: boolean }): PixelLayout | undefined {
  const layout = PIXEL_LAYOUTS.get(format.fourcc);
  return layout && format.isCompact && hasSpareBits(layout)
    ? { ...layout, packing: 'compact' }
    : layout;
}

/**
 * Returns the size of a pixel group: a short run of pixels in a row that fills whole bytes and
 * includes every colour of that row.
 */
export function groupOf(layout: PixelLayout): { pixels: number; bytes: number } {
  const { kind, bits, packing, order = '' } = layout;
  if (packing === 'ipu3') return { pixels: 50, bytes: 64 };
  if (packing) return bits === 12 ? { pixels: 2, bytes: 3 } : { pixels: 4, bytes: bits / 2 };
  if (kind === 'rgb') return { pixels: 2, bytes: 2 * order.length };
  const hasWords = bits > 8 || kind === 'yuv422' || kind === 'rgb565';
  return { pixels: 2, bytes: hasWords ? 4 : 2 };
}

/** Returns the number of bytes in one row of pixels, without padding. */
export function rowBytes(layout: PixelLayout, width: number): number {
  const { pixels, bytes } = groupOf(layout);
  const needsWholeGroups = layout.packing !== undefined || layout.kind.startsWith('yuv');
  return needsWholeGroups ? Math.ceil(width / pixels) * bytes : (width * bytes) / pixels;
}

/** The FourCC that stores the same raw pixels as `fourcc` in another Bayer order, if there is one. */
export function withBayerOrder(fourcc: string, order: BayerOrder): string | undefined {
  const own = PIXEL_LAYOUTS.get(fourcc);
  const isWanted = (other: PixelLayout): boolean =>
    own?.kind === 'bayer' &&
    other.order === order &&
    other.bits === own.bits &&
    other.packing === own.packing;
  return [...PIXEL_LAYOUTS].find(([, layout]) => isWanted(layout))?.[0];
}
