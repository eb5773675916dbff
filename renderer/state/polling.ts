import { create } from 'zustand';
import { useNavigation } from './navigation';

interface LiveStore {
  polling: boolean;
  achievedHz?: number;
  lastReadAt?: number;
  /** Counts requests to read the visible registers again. */
  refreshes: number;
}

export const useLive = create<LiveStore>(() => ({ polling: false, refreshes: 0 }));

export function refreshVisible(): void {
  useNavigation.setState({ resting: false });
  useLive.setState(({ refreshes }) => ({ refreshes: refreshes + 1 }));
}
