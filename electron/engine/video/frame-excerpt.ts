// Chooses the bytes to copy from a filled capture buffer, for a full or a subsampled frame.
import type { FrameRequest } from '@shared/contract/engine';
import { withOverrides, type Frame, type FrameFormat } from '@shared/model/picture/frame';
import { keptStretches, possibleShrink, type Stretch } from '@shared/model/picture/shrink';
import type { NodeFormat } from '../../hardware/v4l2/node-format';
import type { FilledBuffer, MappedStretch } from '../../hardware/system/capture-loop';

type Planes = FilledBuffer['planes'];

export function frameFormatOf({
  fourcc,
  width,
  height,
  stride,
  isFullRange,
  isRec709,
  isCompact,
  shift,
}: NodeFormat): FrameFormat {
  return { fourcc, width, height, stride, isFullRange, isRec709, isCompact, shift };
}

/**
 * Finds the plane of a capture buffer that holds a strided byte range. The range's start counts
 * across all planes laid end to end, and is converted to an offset in that plane's mapping. Returns
 * undefined if the range does not fit within a single plane.
 */
function inItsPlane(planes: Planes, stretch: Stretch): MappedStretch | undefined {
  const { runs, runStep, runBytes } = stretch;
  let offset = stretch.start;
  for (const { mapping, start, length } of planes) {
    if (offset >= 0 && offset + (runs - 1) * runStep + runBytes <= length)
      return { ...stretch, mapping, start: start + offset };
    offset -= length;
  }
  return undefined;
}

export function excerptOf(
  nodeFormat: NodeFormat,
  { planes, tick: { isDamaged } }: FilledBuffer,
  { shrink: wanted, stride, isCompact }: FrameRequest,
  mostBytes: number,
): Omit<Frame, 'data'> & { stretches: MappedStretch[] } {
  let bytes = 0;
  const ends = planes.map(({ length }) => (bytes += length));
  const chromaStarts = planes.length > 1 ? ends.slice(0, -1) : undefined;
  const format = { ...frameFormatOf(nodeFormat), chromaStarts };
  const laidOut = withOverrides(format, { stride, isCompact });
  const forLink = Math.ceil(Math.sqrt(bytes / mostBytes));
  const shrink =
    wanted === undefined ? 1 : possibleShrink(laidOut, bytes, Math.max(wanted, forLink));
  const kept =
    shrink > 1
      ? keptStretches(laidOut, shrink).map((each) => inItsPlane(planes, each))
      : [undefined];
  if (kept.every((each) => each !== undefined))
    return { format: laidOut, shrink, isDamaged, stretches: kept };
  const stretches = planes.map(({ mapping, start, length }) => ({
    mapping,
    start,
    runs: 1,
    runStep: 0,
    runBytes: length,
  }));
  return { format, shrink: 1, isDamaged, stretches };
}
