// Labels for every way in which the picture differs from the sensor's live output (frozen,
// subsampled, brightened and so on), and the values of the pixel under the pointer.
import type { ReactNode } from 'react';
import { valuesAt } from '@shared/analysis/picture/raster';
import type { Overrides } from '@shared/model/picture/frame';
import { useStreamStats, useStream } from '../../state/stream';
import { formatTime } from '../../ui/format';
import { usePicture, useZoom } from './store';
import { useThrottledFrame } from './use-throttled-frame';

function describeOverrides({ order, shift, swapsBytes, stride, isCompact }: Overrides): string {
  return [
    order,
    shift !== undefined && `shift ${shift}`,
    isCompact !== undefined && (isCompact ? 'compact' : 'not compact'),
    swapsBytes && 'bytes swapped',
    stride && `stride ${stride}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function Labels(): ReactNode {
  const shown = useThrottledFrame();
  const { isFrozen, file, overrides, hasAutomaticGain, hasAutomaticBalance, layout } = usePicture();
  const isRunning = useStream(({ running }) => running !== undefined);
  const isStalled = useStreamStats(({ pace }) => pace?.stalledSeconds !== undefined);
  if (!shown) return null;
  const { raster, frame, gains, takenAt } = shown;
  const isStale = !file && (!isRunning || isStalled);
  const overridden = describeOverrides(overrides);
  const showsOrders = layout === 'fourOrders' && raster.colours === 'bayer';
  const { rows, format } = raster;
  const labels = [
    (isStale || isFrozen) && `${isStale ? 'Stale' : 'Frozen'}: from ${formatTime(takenAt)}`,
    frame.isDamaged && 'Damaged frame',
    frame.shrink > 1 &&
      `Reduced preview, 1:${frame.shrink}${isStale ? '' : '. Freeze for every pixel'}`,
    rows < format.height && `Only ${rows} of ${format.height} rows are there`,
    gains && hasAutomaticGain && `Automatic gain ×${gains[1].toFixed(1)}`,
    gains && !showsOrders && hasAutomaticBalance && 'Automatic white balance',
    overridden && `Overridden: ${overridden}`,
  ].filter((label) => typeof label === 'string' && label !== '');
  return (
    <ul
      className="picture-labels"
      aria-label="About this picture"
      data-stale={isStale && !isFrozen}
    >
      {labels.map((label, at) => (
        <li key={at}>{label}</li>
      ))}
    </ul>
  );
}

export function PointedPixel(): ReactNode {
  const raster = useThrottledFrame()?.raster;
  const pointer = useZoom((state) => state.pointer);
  const isSingle = usePicture(({ layout }) => layout === 'single');
  if (!raster || !pointer || !isSingle || pointer[1] >= raster.rows) return null;
  const values =
    raster.shrink === 1
      ? valuesAt(raster, ...pointer)
          .flat()
          .join(' ')
      : 'freeze for values';
  return (
    <samp className="pointed">
      {pointer.join(',')}: {values}
    </samp>
  );
}
