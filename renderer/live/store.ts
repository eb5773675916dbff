import { create } from 'zustand';
import { clamp } from '@shared/numbers';
import { call } from '../app/api';
import { savePreferences, useSettings } from '../app/settings';
import { requireLiveChip } from '../registers/source';
import { selectedValue } from '../registers/values';

export const POLL_RATES = [0.5, 1, 2, 5, 10, 20, 30, 60];

interface LiveStore {
  polling: boolean;
  achievedHz?: number;
  lastReadAt?: number;
  /** Counts requests to read the visible registers again. */
  refreshes: number;
}

export const useLive = create<LiveStore>(() => ({ polling: false, refreshes: 0 }));

export function toggleLive(): void {
  const { polling } = useLive.getState();
  if (!polling) requireLiveChip();
  useLive.setState({ polling: !polling, achievedHz: undefined });
}

export function changeRate(direction: 1 | -1): void {
  const index = POLL_RATES.indexOf(useSettings.getState().pollHz) + direction;
  savePreferences({ pollHz: POLL_RATES[clamp(index, 0, POLL_RATES.length - 1)] });
}

export function refreshVisible(): void {
  useLive.setState(({ refreshes }) => ({ refreshes: refreshes + 1 }));
}

export async function readSelectedOnce(): Promise<void> {
  const source = requireLiveChip();
  if (source.ranges.length === 0) return;
  await call('readOnce', { chip: source.chip.key, ...selectedValue(source).ref });
}
