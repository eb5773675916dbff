// The state of the window's single video stream, and statistics from its frames' timestamps.
import { attemptAsync, CANCELLED, type Failure, FailureError, refusal } from '@shared/base/failure';
import type { EngineEvents } from '@shared/contract/engine';
import type { FrameFormat } from '@shared/model/picture/frame';
import { FrameCounter, intervalBetween, type FrameTick } from '@shared/model/picture/frame-counter';
import { call, callQuietly } from '../platform/ipc';
import { createStore, resetWhen } from '../platform/store';
import { chooseNode, listCaptureNodes, shownNode, useCaptureNodes } from './capture-nodes';
import { reportFigure } from './picture-figures';

const RATE_WINDOW_MS = 1500;
const REVIEW_MS = 250;
const SHORTEST_STALL_MS = 1000;
const FRAMES_OF_A_STALL = 3;

export interface StreamStats {
  frames: number;
  dropped?: number;
  damaged: number;
  /** The frame rate over the last `RATE_WINDOW_MS`. Unset while the stream is stalled. */
  fps?: number;
  /** Every recent frame was marked as damaged. */
  isBroken: boolean;
  /** The time since the last frame. Set only while the stream is stalled. */
  stalledSeconds?: number;
}

interface StreamStore {
  running?: { node: string; format: FrameFormat };
  isStarting: boolean;
  /** Why the stream failed to start, or why it ended. */
  failure?: Failure;
  /** Why the running stream delivers no frames. Null if the receiver does not show why. */
  silence?: Failure | null;
}

export const useStream = createStore<StreamStore>({ isStarting: false });

export function isStreamOn({ running, isStarting } = useStream.getState()): boolean {
  return running !== undefined || isStarting;
}

/** The frame statistics. They have their own store because they change several times a second. */
export const useStreamStats = createStore<{ pace?: StreamStats }>({}, { isFast: true });

let counter = new FrameCounter();
let recent: FrameTick[] = [];
let lastFrameAt = 0;
let intervalMs = 0;
/** When to look for the cause of a silence again. Some receivers report one only after seconds. */
let explainAtSeconds = 0;
let reviewTimer: ReturnType<typeof setInterval> | undefined;
/** Counts ended streams, so that `startStream` can detect a stop while it was awaiting a reply. */
let ends = 0;

function isStalled(): boolean {
  return Date.now() - lastFrameAt > Math.max(SHORTEST_STALL_MS, FRAMES_OF_A_STALL * intervalMs);
}

async function explainSilence(stalledSeconds: number): Promise<void> {
  const { running, silence } = useStream.getState();
  // What the log shows can still grow, while a fault in the set-up is final.
  const isFinal = silence && silence.fix !== 'showReceiver';
  if (!running || isFinal || stalledSeconds < explainAtSeconds) return;
  explainAtSeconds = 2 * stalledSeconds;

  const known = await attemptAsync(() => call('explainNoFrames', { node: running.node }));
  if (known.ok && useStream.getState().running === running)
    useStream.setState({ silence: known.value });
}

function reviewPace(): void {
  const { frames, dropped, damaged } = counter;
  const stalledSeconds = isStalled() ? Math.floor((Date.now() - lastFrameAt) / 1000) : undefined;
  if (stalledSeconds !== undefined) {
    if (frames === 0) void explainSilence(stalledSeconds);
    recent = recent.slice(-1);
    reportFigure('mean', undefined);
    reportFigure('interval', undefined);
  }
  const { fps } = new FrameCounter(recent);
  const isBroken = recent.length > FRAMES_OF_A_STALL && recent.every(({ isDamaged }) => isDamaged);
  useStreamStats.setState({ pace: { frames, dropped, damaged, isBroken, stalledSeconds, fps } });
}

/** Resets the window's state after the stream, or the whole engine, has ended. */
function noteStreamEnded(failure?: Failure): void {
  ends++;
  clearInterval(reviewTimer);
  reportFigure('mean', undefined);
  reportFigure('interval', undefined);
  useStreamStats.setState({ pace: undefined });
  useCaptureNodes.setState({ streaming: undefined });
  useStream.setState({ running: undefined, isStarting: false, failure, silence: undefined });
}

resetWhen('engineEnded', noteStreamEnded);

export function stopStream(failure?: Failure): void {
  if (isStreamOn()) callQuietly('stopStream', {});
  noteStreamEnded(failure);
}

export async function startStream(): Promise<void> {
  const before = ends;
  useStream.setState({ isStarting: true, failure: undefined });
  const started = await attemptAsync(async () => {
    if (shownNode() === undefined) await listCaptureNodes();
    const node = shownNode();
    if (ends !== before) throw new FailureError(CANCELLED);
    if (node === undefined) throw refusal('No node can capture video');
    [counter, recent, intervalMs, explainAtSeconds] = [new FrameCounter(), [], 0, 0];
    // Query the node again: its media links may have changed since the nodes were listed.
    const source = await call('describeCaptureNode', { node });
    if (ends !== before) throw new FailureError(CANCELLED);
    return { source, format: await call('startStream', { node }) };
  });
  if (ends !== before) {
    // The stream was stopped while it was starting. A restarted engine may still be running it.
    if (started.ok && !isStreamOn()) callQuietly('stopStream', {});
    return;
  }
  if (!started.ok) return noteStreamEnded(started.failure);
  lastFrameAt = Date.now();
  reviewTimer = setInterval(reviewPace, REVIEW_MS);
  const { source, format } = started.value;
  chooseNode(source.node);
  useCaptureNodes.setState({ streaming: source });
  useStream.setState({ running: { node: source.node, format }, isStarting: false });
}

/** Restarts the frame rate measurement, since a register write may have changed the rate. */
export function restartRate(): void {
  recent = recent.slice(-1);
}

export function receiveStreamed({ ticks, failure }: EngineEvents['streamed']): void {
  if (!isStreamOn()) return;
  for (const tick of ticks) {
    const interval = recent.length > 0 ? intervalBetween(recent.at(-1)!, tick) : undefined;
    if (interval !== undefined) reportFigure('interval', (intervalMs = interval));
    counter.add(tick);
    recent = [
      ...recent.filter(
        ({ timeMs }, at) => at === recent.length - 1 || timeMs > tick.timeMs - RATE_WINDOW_MS,
      ),
      tick,
    ];
    lastFrameAt = Date.now();
  }
  if (failure) noteStreamEnded(failure);
}
