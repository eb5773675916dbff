import { create } from 'zustand';
import { hostId, type HostState } from '@shared/host';
import type { Chip } from '@shared/model';

interface HostStore extends HostState {
  /** Every chip met on this host, so that one that goes away can stay on screen. */
  seenChips: ReadonlyMap<string, Chip>;
}

export const useHost = create<HostStore>(() => ({
  host: { kind: 'local' },
  status: 'connecting',
  seenChips: new Map(),
}));

export function currentHostId(): string {
  return hostId(useHost.getState().host);
}
