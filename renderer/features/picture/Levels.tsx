import { Pin, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { HISTOGRAM_BINS, type ChannelMeasure } from '@shared/analysis/picture/measure';
import type { Failure } from '@shared/base/failure';
import { ToggleButton } from '../../platform/CommandButton';
import { FailureNote } from '../../ui/FailureNote';
import { misfitOf } from './shown-frame';
import { override, usePicture } from './store';
import { useThrottledFrame } from './use-throttled-frame';

const HEIGHT = 100;

/**
 * The SVG path of a histogram. Heights use a square-root scale, so that small bins stay visible.
 */
function outline(histogram: Float32Array, highest: number): string {
  const points = Array.from(
    histogram,
    (share, bin) => `V${Math.round(HEIGHT * (1 - Math.sqrt(share / highest)))}H${bin + 1}`,
  );
  return `M0 ${HEIGHT}${points.join('')}V${HEIGHT}`;
}

function percent(share: number): string {
  return share > 0 && share < 0.001 ? '<0.1%' : `${(100 * share).toFixed(1)}%`;
}

function ChannelLevel({
  channel: { name, top, mean, clipped, histogram },
}: {
  channel: ChannelMeasure;
}): ReactNode {
  return (
    <div className="channel" role="group" aria-label={name} data-channel={name}>
      <svg
        viewBox={`0 0 ${HISTOGRAM_BINS} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Histogram from 0 to ${top}`}
      >
        <path d={outline(histogram, Math.max(...histogram))} />
      </svg>
      <p title={`Mean, of at most ${top}`}>
        {name} <samp>{mean.toFixed(1)}</samp>
      </p>
      {!!clipped && (
        <p className="clipped" title="At or beyond white">
          {percent(clipped)} clip
        </p>
      )}
    </div>
  );
}

/** Says why a frame's data does not fit its format. It replaces the levels, which would be false. */
function Misfit({ failure }: { failure: Failure }): ReactNode {
  const shift = failure.suggestion === undefined ? undefined : Number(failure.suggestion);
  function offerOverrides(): void {
    usePicture.setState({ showsOverrides: true });
    if (shift !== undefined) override({ shift });
  }
  return (
    <div className="picture-problem" role="group" aria-label="Misfit" tabIndex={0}>
      <FailureNote failure={failure}>
        <button className="small" onClick={offerOverrides}>
          {shift === undefined ? 'Show the overrides' : `Shift by ${shift} bits`}
        </button>
      </FailureNote>
    </div>
  );
}

export function Levels(): ReactNode {
  const shown = useThrottledFrame();
  const region = usePicture((state) => state.region);
  if (!shown) return null;
  const misfit = misfitOf(shown);
  if (misfit) return <Misfit failure={misfit} />;
  const measured = shown.measured();
  return (
    <section className="levels" aria-label="Levels">
      <div className="channels">
        {measured?.channels.map((channel) => (
          <ChannelLevel key={channel.name} channel={channel} />
        ))}
      </div>
      <div className="side-status">
        <ToggleButton command="pinMean" className="small plain">
          <Pin />
        </ToggleButton>
        <span title="Drag over the picture to measure a region">
          Mean{' '}
          <output aria-label="Mean" aria-live="off">
            {measured?.mean.toFixed(1) ?? 'unknown'}
          </output>
          {region && ` in ${region.width}x${region.height} at ${region.left},${region.top}`}
        </span>
        {region && (
          <button
            className="small plain"
            aria-label="Measure the whole picture"
            onClick={() => usePicture.setState({ region: undefined })}
          >
            <X />
          </button>
        )}
      </div>
    </section>
  );
}
