// Subsamples a frame by dropping whole pixel groups, so the result has the same pixel format.
import { bytesOfFrame, planesOf, type FrameFormat } from './frame';
import { groupOf, layoutOf, rowBytes } from './layouts';

/**
 * A strided byte range to copy from a frame: `runs` pieces of `runBytes` bytes each, which begin
 * `runStep` bytes apart from offset `start`.
 */
export interface Stretch {
  start: number;
  runs: number;
  runStep: number;
  runBytes: number;
}

/** Subsampling keeps rows in pairs: a Bayer cell and a 4:2:0 chroma row each span two rows. */
const ROWS = 2;
const FEWEST_GROUPS = 16;
/** Dropping wider groups would cut the picture into stripes. */
const WIDEST_GROUP = 4;

/**
 * Returns the largest subsampling factor, up to `wanted`, that leaves at least `FEWEST_GROUPS`
 * pixel groups each way. Returns 1 for a frame that is incomplete or cannot be subsampled.
 */
export function possibleShrink(format: FrameFormat, frameBytes: number, wanted: number): number {
  if (frameBytes < (bytesOfFrame(format) ?? Infinity)) return 1;
  const layout = layoutOf(format)!;
  const { pixels } = groupOf(layout);
  if (pixels > WIDEST_GROUP || format.stride < rowBytes(layout, format.width)) return 1;
  const groups = Math.min(format.width / pixels, format.height / ROWS);
  return Math.max(Math.min(wanted, Math.floor(groups / FEWEST_GROUPS)), 1);
}

export function shrunkFormat(format: FrameFormat, factor: number): FrameFormat {
  const { pixels, bytes } = groupOf(layoutOf(format)!);
  const groups = Math.ceil(Math.floor(format.width / pixels) / factor);
  const height = Math.ceil(Math.floor(format.height / ROWS) / factor) * ROWS;
  return {
    ...format,
    width: groups * pixels,
    height,
    stride: groups * bytes,
    chromaStarts: undefined,
  };
}

/** Returns the bytes to copy from the full frame: one `Stretch` for each subsampled row. */
export function keptStretches(format: FrameFormat, factor: number): Stretch[] {
  const { bytes } = groupOf(layoutOf(format)!);
  const shrunk = shrunkFormat(format, factor);
  const runs = shrunk.stride / bytes;
  return planesOf(format).flatMap(({ start, stride, across, down }) => {
    const [runBytes, together] = [bytes / across, ROWS / down];
    return Array.from({ length: shrunk.height / down }, (_, row) => ({
      start: start + ((row - (row % together)) * factor + (row % together)) * stride,
      runs,
      runStep: runBytes * factor,
      runBytes,
    }));
  });
}
