// Draws the watch plot's visible curves and their scales on a canvas. `Ruler` has all other text.
import { clamp } from '@shared/base/numbers';
import type { Colours } from '../../ui/canvas-theme';
import { decimate, type Trace } from './decimate';
import { extremeText } from './lane-text';
import type { Lane } from './lanes';
import { history } from './store';
import type { Edges } from './timeline';

export interface Rule {
  x: number;
  colour: keyof Colours;
  dashed?: boolean;
}

export interface Picture {
  lanes: readonly Lane[];
  laneHeight: number;
  scrollTop: number;
  edges: Edges;
  /** The width of the curves in pixels, without the scales to their right. */
  width: number;
  /** Vertical lines, which go behind the traces. */
  rules: Rule[];
}

const LANE_MARGIN = 4.5;
const PIXELS_IN_A_BUCKET = 2;

function isBit(lane: Lane): boolean {
  return lane.kind === 'pin' && lane.width === 1 && lane.format !== 'signed';
}

/** Builds a step curve: each value holds until the next sample, and a null breaks the line. */
function tracePath({ values }: Trace, xs: number[], yOf: (value: number) => number): Path2D {
  const path = new Path2D();
  let y: number | undefined;
  values.forEach((value, at) => {
    const x = xs[at]!;
    if (value === null) {
      // Extend the line by one pixel, so that a single sample is visible.
      if (y !== undefined) path.lineTo(xs[at - 1]! + 1, y);
      y = undefined;
      return;
    }
    const next = yOf(value);
    if (y === undefined) path.moveTo(x, next);
    else if (next !== y) {
      path.lineTo(x, y);
      path.lineTo(x, next);
    }
    y = next;
  });
  if (y !== undefined) path.lineTo(xs.at(-1)! + 1, y);
  return path;
}

/** Shades the periods in which a watched bit is 1, so that its level is clear without a scale. */
function fillSetBits(
  context: CanvasRenderingContext2D,
  { values }: Trace,
  xs: number[],
  top: number,
  height: number,
): void {
  for (let from = 0; from < values.length; from++) {
    if (values[from] !== 1) continue;
    let to = from;
    while (values[to + 1] === 1) to++;
    const end = values[to + 1] === 0 ? xs[to + 1]! : xs[to]! + 1;
    context.fillRect(xs[from]!, top, end - xs[from]!, height);
    from = to;
  }
}

function drawScale(
  context: CanvasRenderingContext2D,
  lane: Lane,
  { low, high }: Trace,
  x: number,
  [top, bottom]: [number, number],
): void {
  // Draw no scale for values beyond 2^53, since a float has lost their last digits.
  const isExact = lane.kind !== 'pin' || [low, high].every(Number.isSafeInteger);
  if (low > high || isBit(lane) || !isExact) return;
  if (low === high) return context.fillText(extremeText(lane, low), x, (top + bottom) / 2);
  context.fillText(extremeText(lane, high), x, top + 3.5);
  context.fillText(extremeText(lane, low), x, bottom - 3.5);
}

export function drawPicture(
  context: CanvasRenderingContext2D,
  colours: Colours,
  picture: Picture,
): void {
  const { lanes, laneHeight, scrollTop, edges, width, rules } = picture;
  const [fullWidth, height] = [
    context.canvas.width / devicePixelRatio,
    context.canvas.height / devicePixelRatio,
  ];
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = colours.surface;
  context.fillRect(0, 0, fullWidth, height);
  for (const { x, colour, dashed } of rules) {
    context.fillStyle = colours[colour];
    const [dash, period] = dashed ? [3, 6] : [height, height];
    for (let y = 0; y < height; y += period) context.fillRect(Math.round(x), y, 1, dash);
  }

  const firstLane = Math.floor(scrollTop / laneHeight);
  const shown = lanes.slice(firstLane, Math.ceil((scrollTop + height) / laneHeight));
  const ids = shown.map(({ id }) => id);
  const { times, traces } = decimate(
    history,
    ids,
    edges.from,
    edges.to,
    width / PIXELS_IN_A_BUCKET,
  );
  const scale = width / (edges.to - edges.from);
  // Lines on whole pixels are sharp, and cheap to draw where there is no GPU.
  const xs = times.map(
    (time) => Math.round(clamp((time - edges.from) * scale, -2, width - 1)) + 0.5,
  );
  Object.assign(context, {
    font: "10px 'JetBrains Mono Variable'",
    textBaseline: 'middle',
    lineWidth: 1,
  });
  shown.forEach((lane, offset) => {
    const trace = traces[offset]!;
    const laneTop = Math.round((firstLane + offset) * laneHeight - scrollTop);
    const [top, bottom] = [laneTop + LANE_MARGIN, laneTop + laneHeight - 1 - LANE_MARGIN];
    const [low, high] = isBit(lane) ? [0, 1] : [trace.low, trace.high];
    const share = (value: number): number => (high > low ? (value - low) / (high - low) : 0.5);
    context.fillStyle = colours.line;
    context.fillRect(0, laneTop + laneHeight - 1, fullWidth, 1);
    context.fillStyle = colours.glow;
    if (isBit(lane)) fillSetBits(context, trace, xs, top, bottom - top);
    context.strokeStyle = colours.accent;
    context.stroke(
      tracePath(trace, xs, (value) => Math.floor(bottom - share(value) * (bottom - top)) + 0.5),
    );
    context.fillStyle = colours.muted;
    drawScale(context, lane, trace, width + 6, [top, bottom]);
  });
}
