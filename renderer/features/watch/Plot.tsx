import './plot.css';
import { useEffect, useLayoutEffect, useRef, type ReactNode, type RefObject } from 'react';
import { useTrace } from '../../state/trace';
import { useWrites } from '../../state/write-log';
import { themeColours, useIsDark, type Colours } from '../../ui/canvas-theme';
import { useRenderAgain } from '../../ui/use-render-again';
import { useSize } from '../../ui/use-size';
import { drawPicture, type Rule } from './chart';
import { extremeText } from './lane-text';
import type { Lane } from './lanes';
import { marksBetween } from './marks';
import { onPlotKey } from './plot-keys';
import { Ruler } from './Ruler';
import { formatSeconds, placeTicks, type Flag } from './ruler-layout';
import { history, latestTime, useHistoryEnd, useWatch } from './store';
import { shownEdges, useCursor, useTimeline, type Edges } from './timeline';
import { usePlotPointer } from './use-plot-pointer';

export const RULER_HEIGHT = 36;
const SCALE_CHARACTER_WIDTH = 6;
const LONGEST_RESULT = 9;
/** Every other frame is enough for a moving plot, and leaves time for the grid. */
const SHORTEST_REDRAW_MS = 30;

/**
 * The width in pixels of the scale labels beside the plot. It fits the longest label that any
 * watched value can have, so that the curves do not shift as values change.
 */
function gutterFor(lanes: readonly Lane[]): number {
  const lengths = lanes.map((lane) => {
    const { min = 0, max = 0 } = history.laneOf(lane.id) ?? {};
    const seen = Math.max(extremeText(lane, min).length, extremeText(lane, max).length);
    if (lane.kind !== 'pin') return Math.max(seen, LONGEST_RESULT);
    const widest = extremeText(lane, 2n ** BigInt(Math.min(lane.width, 53)) - 1n).length;
    return Math.max(seen, widest + Number(lane.format === 'signed'));
  });
  return Math.max(...lengths) * SCALE_CHARACTER_WIDTH + 12;
}

function flagsIn({ from, to }: Edges, xOf: (time: number) => number): Flag[] {
  const at = (time: number): string => formatSeconds(time - history.origin);
  const marks = marksBetween(Math.max(from, history.origin), to).map(
    ({ kind, time, description }) => ({
      kind,
      x: xOf(time),
      text: { write: 'W', driver: 'D', trigger: 'Trigger' }[kind],
      title: `${at(time)}: ${description}`,
    }),
  );
  const markers = Object.entries<number | undefined>(useTimeline.getState().markers).flatMap(
    ([name, time]): Flag[] =>
      time === undefined || time < from || time > to
        ? []
        : [
            {
              kind: 'marker',
              x: xOf(time),
              text: `${name} ${at(time)}`,
              title: `Marker ${name}. Drag to move it.`,
            },
          ],
  );
  return history.end > 0 ? [...marks, ...markers] : [];
}

/**
 * Redraws when the list scrolls, and when new samples would advance the plot by at least a pixel.
 */
function useRedraws(width: number, scroller: RefObject<HTMLElement | null>): void {
  const redraw = useRenderAgain();
  useEffect(() => {
    let drawnEnd = 0;
    const element = scroller.current!;
    element.addEventListener('scroll', redraw, { passive: true });
    const unsubscribe = useHistoryEnd.subscribe(({ end }) => {
      const { spanMs, pausedAt = Infinity } = useTimeline.getState();
      const leastMs = Math.max(spanMs / width, SHORTEST_REDRAW_MS);
      if (end > 0 && (drawnEnd >= pausedAt || latestTime() - drawnEnd < leastMs)) return;
      drawnEnd = end > 0 ? latestTime() : 0;
      redraw();
    });
    return () => {
      element.removeEventListener('scroll', redraw);
      unsubscribe();
    };
  }, [width, scroller, redraw]);
}

function EmptyPlot(): ReactNode {
  return (
    <div className="empty-plot">
      <span className="muted">Nothing has been sampled yet. Live plots the pinned values.</span>
    </div>
  );
}

interface PlotProps {
  lanes: readonly Lane[];
  laneHeight: number;
  /**
   * The watch list's scrolling element. The plot itself does not scroll: it draws the curves of the
   * rows that are visible in that list.
   */
  scroller: RefObject<HTMLElement | null>;
}

export function Plot({ lanes, laneHeight, scroller }: PlotProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const colours = useRef<Colours>(undefined);
  const size = useSize(frame);
  const gutter = gutterFor(lanes);
  const width = Math.max(size.width - gutter, 1);
  const height = Math.max(size.height - RULER_HEIGHT, 0);
  const isDark = useIsDark();
  const sampling = useWatch((state) => state.sampling);
  const cursor = useCursor((state) => state.time);
  useWatch((state) => state.triggeredAt);
  useWrites((state) => state.entries);
  useTrace((state) => state.driverWrites);
  useTimeline();
  useRedraws(width, scroller);
  const { handlers, selected, follow } = usePlotPointer(frame, width);

  const edges = shownEdges();
  const xOf = (time: number): number => ((time - edges.from) / (edges.to - edges.from)) * width;
  const origin = history.end > 0 ? history.origin : edges.from;
  const ticks = placeTicks(edges.from - origin, edges.to - origin, width);
  const flags = flagsIn(edges, xOf);

  useLayoutEffect(() => void (colours.current = themeColours(canvas.current!)), [isDark]);
  useLayoutEffect(() => {
    const rules: Rule[] = [
      ...ticks.map(({ x }): Rule => ({ x, colour: 'line' })),
      // Draw no lines for driver writes: there may be one per frame, which would hide the curves.
      ...flags
        .filter(({ kind }) => kind !== 'driver')
        .map(({ x, kind }): Rule => ({
          x,
          colour: kind === 'write' ? 'caution' : 'text',
          dashed: kind !== 'trigger',
        })),
    ];
    const picture = {
      lanes,
      laneHeight,
      scrollTop: scroller.current?.scrollTop ?? 0,
      edges,
      width,
      rules,
    };
    drawPicture(canvas.current!.getContext('2d', { alpha: false })!, colours.current!, picture);
    follow();
  });

  return (
    <div className="plot-frame">
      <div
        ref={frame}
        className="plot"
        role="img"
        tabIndex={0}
        aria-label="Plot of the pinned values. Left and Right move the cursor, and with Shift the view. A and B put a marker."
        onKeyDown={onPlotKey}
        {...handlers}
      >
        <Ruler ticks={ticks} flags={flags} width={width} gutter={gutter} />
        <canvas
          ref={canvas}
          width={Math.round(size.width * devicePixelRatio)}
          height={Math.round(height * devicePixelRatio)}
          style={{ width: size.width, height }}
        />
        {cursor !== undefined && (
          <div className="cursor" style={{ left: Math.round(xOf(cursor)) }} />
        )}
        {selected && (
          <div
            className="stretch"
            style={{ left: selected[0], width: selected[1] - selected[0] }}
          />
        )}
      </div>
      {history.end === 0 && !sampling && <EmptyPlot />}
    </div>
  );
}
