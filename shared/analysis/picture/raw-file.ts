// A raw file has no header, so its format is taken from the file name, or else guessed.
import { MAX_FRAME_SIDE } from '../../base/limits';
import {
  bytesOfFrame,
  describeFormat,
  planesOf,
  type FrameFormat,
} from '../../model/picture/frame';
import { PIXEL_LAYOUTS, rowBytes } from '../../model/picture/layouts';

const USUAL_SIZES = `640x480 1920x1080 1280x720 3280x2464 2592x1944 4056x3040 4608x2592 3840x2160
  1640x1232 2028x1520 2304x1296 1296x972 1456x1088 1280x800 1280x960 1600x1200 800x600 720x576
  720x480 640x360 320x240`;
/** The formats to try when guessing from a file's size: one for each number of bytes per pixel. */
const USUAL_FORMATS = ['RG10', 'pRAA', 'pRCC', 'RGGB', 'RGB3'];
const ROW_ALIGNMENTS = [1, 16, 32, 64];
const JPEG_START = [0xff, 0xd8, 0xff];

export interface RawGuess {
  format: FrameFormat;
  /** The evidence for the format: the file's name, content or size, or nothing (a default). */
  basis: 'name' | 'content' | 'size' | 'nothing';
}

export function plainFormat(fourcc: string, width: number, height: number): FrameFormat {
  return { fourcc, width, height, stride: rowBytes(PIXEL_LAYOUTS.get(fourcc)!, width) };
}

/** Returns the bytes from the start of one frame in a raw file to the next. Undefined for JPEG. */
export function frameSpacing(format: FrameFormat): number | undefined {
  const { start, stride, down } = planesOf(format).at(-1)!;
  return bytesOfFrame(format) && start + stride * Math.ceil(format.height / down);
}

/** Returns a file name, without extension, that records the format for `guessRawFormat`. */
export function rawFileName(format: FrameFormat): string {
  const { stride, isCompact, shift } = format;
  const storage = `${isCompact ? '-compact' : ''}${shift ? `-shift${shift}` : ''}`;
  return `frame-${describeFormat(format).replace(' ', '-')}-stride${stride}${storage}`;
}

function sizesIn(text: string): [number, number][] {
  const sizes = [...text.matchAll(/(?<!\d)(\d{1,5})x(\d{1,5})(?!\d)/gi)];
  return sizes
    .map(([, width, height]): [number, number] => [Number(width), Number(height)])
    .filter((size) => size.every((side) => side >= 2 && side <= MAX_FRAME_SIDE));
}

function fourccIn(name: string): string | undefined {
  // libcamera's names end in the packing, as in SRGGB10_CSI2P and SRGGB10_IPU3.
  const words = name
    .replace(/_CSI2P/i, 'P')
    .replace(/(S[RGB]{4}10)_IPU3/i, 'IPU3_$1')
    .split(/(?<!IPU3)[^a-z\d]+/i);
  const isNamed = (fourcc: string, own: string): boolean =>
    words.some((word) => word === fourcc.trim() || word.toUpperCase() === own);
  return [...PIXEL_LAYOUTS].find(([fourcc, layout]) => isNamed(fourcc, layout.name))?.[0];
}

/**
 * Chooses 10, 12 or 16 bits from the largest pixel value. All three use 16-bit words, so the file's
 * size cannot distinguish them.
 */
function withDepthOf(data: Uint8Array, format: FrameFormat): FrameFormat {
  if (format.fourcc !== 'RG10') return format;
  const { width, height, stride } = format;
  let highBytes = 0;
  for (let row = 0; row < height * stride; row += stride)
    for (let at = row + 1; at < row + 2 * width; at += 2) highBytes |= data[at]!;
  return { ...format, fourcc: highBytes > 0x0f ? 'RG16' : highBytes > 0x03 ? 'RG12' : 'RG10' };
}

export function guessRawFormat(name: string, data: Uint8Array): RawGuess {
  const [size] = sizesIn(name);
  const fourcc = fourccIn(name);
  const stride = Number(/stride(\d{1,7})(?!\d)/i.exec(name)?.[1]);
  if (size && fourcc && stride > 0) {
    const shift = /-shift([1-8])(?!\d)/.exec(name)?.[1];
    const storage = {
      ...(name.includes('-compact') && { isCompact: true }),
      ...(shift && { shift: Number(shift) }),
    };
    return { format: { ...plainFormat(fourcc, ...size), stride, ...storage }, basis: 'name' };
  }
  if (JPEG_START.every((byte, at) => data[at] === byte))
    return { format: plainFormat('JPEG', 2, 2), basis: 'content' };

  const sizes = size ? [size] : sizesIn(USUAL_SIZES);
  const plain = (fourcc ? [fourcc] : USUAL_FORMATS).flatMap((each) =>
    sizes.map(([width, height]) => plainFormat(each, width, height)),
  );
  const candidates = ROW_ALIGNMENTS.flatMap((bytes) =>
    plain.map((format) => ({ ...format, stride: Math.ceil(format.stride / bytes) * bytes })),
  );
  const fitting =
    candidates.find((format) => frameSpacing(format) === data.length) ??
    candidates.find((format) => data.length % (frameSpacing(format) ?? 1) === 0);
  if (size && fourcc) return { format: fitting ?? plain[0]!, basis: 'name' };
  if (!fitting) return { format: plain[0]!, basis: 'nothing' };
  return { format: fourcc ? fitting : withDepthOf(data, fitting), basis: 'size' };
}
