import { create } from 'zustand';
import type { PayloadOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import type { HostSettings, Settings } from '@shared/settings';
import { currentHostId } from '../host/store';
import { call } from './api';
import { reporting } from './notices';

/** A copy of the main process's settings, filled before the first render. */
export const useSettings = create<Settings>(() => ({}) as Settings);

export function savePreferences(changes: PayloadOf<WindowCalls['savePreferences']>): void {
  useSettings.setState(changes);
  reporting(call('savePreferences', changes));
}

export function hostSettings(): HostSettings | undefined {
  return useSettings.getState().hosts[currentHostId()];
}
