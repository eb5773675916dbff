import { create } from 'zustand';
import { formatBits } from '@shared/bits';
import { refusal, type Failure } from '@shared/failure';
import { hostId } from '@shared/host';
import { MAX_WATCHED } from '@shared/limits';
import type { NamedValue } from '@shared/maps/lookup';
import type { Chip } from '@shared/model';
import { clamp, hex } from '@shared/numbers';
import type { WatchItem } from '@shared/settings';
import { placeValue, readEffectOf } from '@shared/values';
import { call } from '../app/api';
import { useNavigation } from '../app/navigation';
import { hostSettings, useSettings } from '../app/settings';
import { useHost } from '../host/store';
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

const NO_ITEMS: WatchItem[] = [];

export function watchItems(): WatchItem[] {
  return hostSettings()?.watches ?? NO_ITEMS;
}

export function useWatchItems(): WatchItem[] {
  const host = useHost((state) => hostId(state.host));
  return useSettings((state) => state.hosts[host]?.watches ?? NO_ITEMS);
}

export function itemId({ chip, address, size, byteOrder, bits }: WatchItem): string {
  return [chip, address, size, byteOrder, bits && formatBits(bits)].join('|');
}

export function toItem(chip: Chip, { label, ref }: NamedValue): WatchItem {
  return { chip: chip.key, chipName: chip.name, label, ...ref, address: hex(ref.address) };
}

export function unpin(item: WatchItem): Promise<void> {
  return call('saveWatches', {
    watches: watchItems().filter((other) => itemId(other) !== itemId(item)),
  });
}

export async function togglePin(chip: Chip, named: NamedValue): Promise<void> {
  const item = toItem(chip, named);
  const items = watchItems();
  if (items.some((other) => itemId(other) === itemId(item))) return unpin(item);
  const effect = readEffectOf(chip, placeValue(chip, named.ref));
  if (effect) throw refusal(`${named.label} cannot be watched, since ${effect}`);
  if (items.length >= MAX_WATCHED) throw refusal(`At most ${MAX_WATCHED} values can be watched`);
  useNavigation.setState({ dockTab: 'watch' });
  await call('saveWatches', { watches: [...items, item] });
}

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
