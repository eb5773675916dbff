import { createStore } from '../platform/store';
import { useNavigation } from './navigation';

interface LiveStore {
  polling: boolean;
  /** How many registers are being polled. */
  polled: number;
  achievedHz?: number;
  lastReadAt?: number;
  /** Counts requests to read the visible registers again. */
  refreshes: number;
}

export const useLive = createStore<LiveStore>(
  { polling: false, polled: 0, refreshes: 0 },
  { ofHost: ['polling', 'lastReadAt'] },
);

export function refreshVisible(): void {
  useNavigation.setState({ resting: false });
  useLive.setState(({ refreshes }) => ({ refreshes: refreshes + 1 }));
}
