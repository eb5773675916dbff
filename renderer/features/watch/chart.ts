import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import type { WatchItem } from '@shared/formats/settings/settings';
import { itemId } from '../../state/pins';
import { useWrites } from '../../state/write-log';
import { decimate, type Trace } from './decimate';
import { history, latestTime, useWatch } from './store';

export const AXIS_HEIGHT = 24;
/** The share of a lane's height that is left free above and below its trace. */
const LANE_MARGIN = 0.16;

function isBit({ bits }: WatchItem): boolean {
  return bits !== undefined && bits.msb === bits.lsb;
}

/** A canvas cannot resolve `light-dark()`, so the page does. */
function themeColour(element: HTMLElement, name: string): string {
  element.style.color = `var(--${name})`;
  return getComputedStyle(element).color;
}

function formatOffset(ms: number, stepMs: number): string {
  if (stepMs >= 60_000) return `${Number((ms / 60_000).toFixed(1))} min`;
  return stepMs >= 100 ? `${Number((ms / 1000).toFixed(1))} s` : `${Math.round(ms)} ms`;
}

/** The watched values, one lane each and level with their rows in the list. */
export class Chart {
  private readonly plot: uPlot;
  private readonly colours: Record<
    'accent' | 'glow' | 'line' | 'muted' | 'caution' | 'text' | 'surface',
    string
  >;
  private traces: Trace[] = [];
  /** The time that the axis counts from. */
  private origin = 0;

  constructor(
    element: HTMLElement,
    private readonly items: readonly WatchItem[],
    size: { width: number; height: number },
  ) {
    const colour = (name: string): string => themeColour(element, name);
    const colours = {
      accent: colour('accent'),
      glow: colour('glow'),
      line: colour('line'),
      muted: colour('muted'),
      caution: colour('caution'),
      text: colour('text'),
      surface: colour('surface'),
    };
    this.colours = colours;
    const lanes = items.map((item, index): uPlot.Series => ({
      stroke: colours.accent,
      // Hairlines are drawn many times faster where there is no GPU.
      width: 1,
      paths: uPlot.paths.stepped!({ align: 1 }),
      points: { show: false },
      ...(isBit(item) && { fill: colours.glow, fillTo: () => this.laneLevel(index, 0) }),
    }));
    const timeAxis: uPlot.Axis = {
      size: AXIS_HEIGHT,
      gap: 4,
      space: 80,
      font: "11px 'Inter Variable'",
      stroke: colours.muted,
      ticks: { show: false },
      grid: { stroke: colours.line, width: 1 },
      values: (_plot, ticks, _axis, _space, step) => ticks.map((tick) => formatOffset(tick, step)),
    };
    const options: uPlot.Options = {
      ...size,
      padding: [0, 18, 0, 18],
      legend: { show: false },
      scales: { x: { time: false, auto: false }, y: { range: [0, items.length] } },
      axes: [timeAxis, { show: false }],
      series: [{}, ...lanes],
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false },
        bind: { dblclick: () => null },
      },
      hooks: {
        draw: [() => this.annotate()],
        setCursor: [() => this.followCursor()],
        setSelect: [() => this.zoomToSelection()],
      },
    };
    this.plot = new uPlot(options, [[], ...items.map(() => [])], element);
  }

  draw(): void {
    const { spanMs, pausedAt, triggeredAt } = useWatch.getState();
    const to = pausedAt ?? latestTime();
    this.origin = triggeredAt ?? to;
    const { times, traces } = decimate(
      history,
      this.items.map(itemId),
      to - spanMs,
      to,
      this.plot.width / 2,
    );
    this.traces = traces;
    const lanes = traces.map(({ values, low, high }, index) => {
      const share = (value: number): number => (high > low ? (value - low) / (high - low) : 0.5);
      const bit = isBit(this.items[index]!);
      return values.map((value, at) => {
        if (value === null) return null;
        // uPlot passes over undefined, which spares it the points within a level stretch.
        if (value === values[at - 1] && typeof values[at + 1] === 'number') return undefined;
        return this.laneLevel(index, bit ? value : share(value));
      });
    });
    this.plot.batch(() => {
      this.plot.setData([times.map((time) => time - this.origin), ...lanes], false);
      this.plot.setScale('x', { min: to - spanMs - this.origin, max: to - this.origin });
    });
  }

  destroy(): void {
    this.plot.destroy();
  }

  private laneLevel(index: number, share: number): number {
    return this.items.length - 1 - index + LANE_MARGIN + share * (1 - 2 * LANE_MARGIN);
  }

  private timeAtPixel(left: number): number {
    return this.origin + this.plot.posToVal(left, 'x');
  }

  private followCursor(): void {
    const { left = -1 } = this.plot.cursor;
    const pointed = left >= 0 && history.end > 0;
    if (pointed || useWatch.getState().pausedAt === undefined) {
      const cursorTime = pointed ? this.timeAtPixel(left) : undefined;
      if (cursorTime !== useWatch.getState().cursorTime) useWatch.setState({ cursorTime });
    }
  }

  private zoomToSelection(): void {
    const { left, width } = this.plot.select;
    this.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width < 4) return;
    const end = this.timeAtPixel(left + width);
    useWatch.setState({ pausedAt: end, spanMs: Math.max(end - this.timeAtPixel(left), 10) });
  }

  private mark(time: number, colour: string, label: string, dash: number[]): void {
    const { ctx, bbox } = this.plot;
    const x = Math.round(this.plot.valToPos(time - this.origin, 'x', true)) + 0.5;
    if (x < bbox.left || x > bbox.left + bbox.width + 1) return;
    ctx.strokeStyle = ctx.fillStyle = colour;
    ctx.setLineDash(dash);
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    ctx.fillText(label, x + 3, bbox.top + bbox.height - 12 * devicePixelRatio);
  }

  /** Lane borders and scales, the user's writes, the trigger and the cursor. */
  private annotate(): void {
    const { ctx, bbox } = this.plot;
    const laneHeight = bbox.height / this.items.length;
    ctx.save();
    Object.assign(ctx, {
      font: `${10 * devicePixelRatio}px 'Inter Variable'`,
      textAlign: 'left',
      textBaseline: 'top',
      lineWidth: 1,
    });
    for (const { time } of useWrites.getState().entries)
      this.mark(time, this.colours.caution, 'W', [3, 3]);
    const { triggeredAt, cursorTime } = useWatch.getState();
    if (triggeredAt !== undefined) this.mark(triggeredAt, this.colours.text, 'T', []);
    if (cursorTime !== undefined) this.mark(cursorTime, this.colours.muted, '', []);
    // Last, so that no mark runs through a digit.
    this.traces.forEach(({ low, high }, index) => {
      ctx.fillStyle = this.colours.line;
      ctx.fillRect(bbox.left, Math.round((index + 1) * laneHeight) - 1, bbox.width, 1);
      if (high <= low || isBit(this.items[index]!)) return;
      const scale = `${low} to ${high}`;
      ctx.fillStyle = this.colours.surface;
      ctx.fillRect(
        bbox.left,
        index * laneHeight,
        ctx.measureText(scale).width + 8,
        13 * devicePixelRatio,
      );
      ctx.fillStyle = this.colours.muted;
      ctx.fillText(scale, bbox.left + 4, index * laneHeight + 2);
    });
    ctx.restore();
  }
}
