import { create } from 'zustand';
import type { Failure } from '@shared/base/failure';
import { clamp } from '@shared/base/numbers';
import { History } from './history';
import type { Trigger } from './trigger';

export const history = new History();

interface WatchStore {
  sampling: boolean;
  achievedHz?: number;
  missed: number;
  /** Each item's latest failure, by id. */
  failures: Record<string, Failure | undefined>;
  /** How much time the plot shows. */
  spanMs: number;
  /** The plot's right edge while it is paused. Sampling goes on behind it. */
  pausedAt?: number;
  cursorTime?: number;
  trigger?: Trigger;
  triggeredAt?: number;
}

export const useWatch = create<WatchStore>(() => ({
  sampling: false,
  missed: 0,
  failures: {},
  spanMs: 10_000,
}));

/** Changes with every batch. Only the plot listens; the list follows `useWatch`, more slowly. */
export const useHistoryEnd = create(() => ({ end: 0 }));

export function latestTime(): number {
  return history.end > 0 ? history.timeAt(history.end - 1) : Date.now();
}

export function togglePause(): void {
  useWatch.setState(({ pausedAt }) => ({
    pausedAt: pausedAt === undefined ? latestTime() : undefined,
  }));
}

const SHORTEST_SPAN_MS = 10;
const LONGEST_SPAN_MS = 8 * 24 * 3600_000;

/** A paused plot keeps `around`, or else its middle, in place. */
export function zoomPlot(factor: number, around?: number): void {
  const { spanMs, pausedAt } = useWatch.getState();
  const span = clamp(spanMs * factor, SHORTEST_SPAN_MS, LONGEST_SPAN_MS);
  if (pausedAt === undefined) return useWatch.setState({ spanMs: span });
  const fixed = around ?? pausedAt - spanMs / 2;
  useWatch.setState({ spanMs: span, pausedAt: fixed + ((pausedAt - fixed) * span) / spanMs });
}

export function clearHistory(): void {
  history.clear();
  useWatch.setState({
    missed: 0,
    failures: {},
    pausedAt: undefined,
    triggeredAt: undefined,
    cursorTime: undefined,
  });
  useHistoryEnd.setState({ end: 0 });
}
