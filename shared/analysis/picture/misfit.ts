// Notices when a frame's bytes do not fit the format that its driver reports.
import type { Failure } from '../../base/failure';
import { MAX_SHIFT } from '../../base/limits';
import { grouped } from '../../base/text';
import { describeFormat, type FrameFormat } from '../../model/picture/frame';
import { hasSpareBits, layoutOf, rowBytes } from '../../model/picture/layouts';
import type { Measure } from './measure';

/** Reports a stride that is too short for a row. Pass the format with any overrides applied. */
export function strideMisfit(format: FrameFormat): Failure | undefined {
  const layout = layoutOf(format);
  if (!layout || layout.kind === 'jpeg') return undefined;
  const { width, stride } = format;
  const needed = rowBytes(layout, width);
  if (stride >= needed) return undefined;
  const mayBeCompact =
    hasSpareBits(layout) && stride >= rowBytes({ ...layout, packing: 'compact' }, width);
  return {
    cause: `The stride of ${stride} bytes is too short for ${describeFormat(format)}, which needs ${needed}`,
    cure: mayBeCompact
      ? 'The pixels may be stored compactly, with no padding bits. Override the format.'
      : 'Override the stride, or set another format.',
    fix: 'overrideFormat',
  };
}

/** Reports pixel values with more bits than the format has. */
export function valueMisfit(format: FrameFormat, { channels }: Measure): Failure | undefined {
  const highest = Math.max(...channels.map((channel) => channel.highest));
  const { top } = channels[0]!;
  const layout = layoutOf(format);
  if (highest <= top || !layout || !hasSpareBits(layout)) return undefined;
  return {
    cause: `Values reach ${grouped(highest)}, but those of ${layout.name} end at ${grouped(top)}`,
    cure: 'The receiver may store them higher in the 16-bit word. Override the format.',
    fix: 'overrideFormat',
    suggestion: String(Math.min(16 - layout.bits, MAX_SHIFT)),
  };
}
