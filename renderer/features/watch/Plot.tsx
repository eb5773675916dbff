import { useEffect, useRef, useSyncExternalStore, type KeyboardEvent, type ReactNode } from 'react';
import { clamp } from '@shared/base/numbers';
import type { WatchItem } from '@shared/formats/settings/settings';
import { useSize } from '../../ui/use-size';
import { Chart } from './chart';
import { history, latestTime, useHistoryEnd, useWatch, zoomPlot } from './store';

const REDRAW_MS = 60;

const darkTheme = window.matchMedia('(prefers-color-scheme: dark)');

function followTheme(changed: () => void): () => void {
  darkTheme.addEventListener('change', changed);
  return () => darkTheme.removeEventListener('change', changed);
}

/** Left and Right move the cursor by a sample, or with Shift the view by a quarter. */
function onKeyDown(event: KeyboardEvent): void {
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (direction === undefined || history.end === 0) return;
  event.preventDefault();
  const { spanMs, cursorTime, pausedAt = latestTime() } = useWatch.getState();
  if (event.shiftKey) return useWatch.setState({ pausedAt: pausedAt + (direction * spanMs) / 4 });
  const sample = history.firstAfter(cursorTime ?? pausedAt - spanMs / 2) - 1 + direction;
  const time = history.timeAt(clamp(sample, history.first, history.end - 1));
  useWatch.setState({ cursorTime: time, pausedAt: clamp(pausedAt, time, time + spanMs) });
}

export function Plot({ items }: { items: readonly WatchItem[] }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const isDark = useSyncExternalStore(followTheme, () => darkTheme.matches);

  useEffect(() => {
    if (width === 0) return;
    const chart = new Chart(frame.current!, items, { width, height });
    let request: number | undefined;
    let drawnEnd = 0;
    const redraw = (): void => {
      request ??= requestAnimationFrame(() => {
        request = undefined;
        drawnEnd = latestTime();
        chart.draw();
      });
    };
    const stops = [
      useWatch.subscribe((now, before) => {
        const keys = ['spanMs', 'pausedAt', 'cursorTime', 'triggeredAt', 'sampling'] as const;
        if (keys.some((key) => now[key] !== before[key])) redraw();
      }),
      useHistoryEnd.subscribe(({ end }) => {
        const { spanMs, pausedAt = Infinity } = useWatch.getState();
        // New samples are drawn once they amount to a pixel within the view.
        if (
          end === 0 ||
          (drawnEnd < pausedAt && latestTime() - drawnEnd >= Math.max(spanMs / width, REDRAW_MS))
        )
          redraw();
      }),
    ];
    redraw();
    return () => {
      for (const stop of stops) stop();
      if (request !== undefined) cancelAnimationFrame(request);
      chart.destroy();
    };
  }, [items, width, height, isDark]);

  return (
    <div
      ref={frame}
      className="plot"
      role="img"
      tabIndex={0}
      aria-label="Plot of the watched values. Left and Right move the cursor; with Shift, the view."
      onKeyDown={onKeyDown}
      onWheel={(event) => zoomPlot(event.deltaY > 0 ? 1.25 : 0.8, useWatch.getState().cursorTime)}
      onMouseLeave={() => useWatch.setState({ cursorTime: undefined })}
      onBlur={() => useWatch.setState({ cursorTime: undefined })}
    />
  );
}
