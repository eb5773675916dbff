import { create } from 'zustand';
import { focusRegion } from '../ui/focus';

/** What the middle of the window shows. */
export type Place =
  | { kind: 'welcome' }
  | { kind: 'doctor' }
  | { kind: 'compare' }
  | { kind: 'card'; key: string }
  | { kind: 'chip'; key: string }
  | { kind: 'file'; path: string; chipIndex: number }
  | { kind: 'overlay'; device: string }
  | { kind: 'savedOverlay'; path: string; index: number };

export type DialogName = 'ranges' | 'ssh' | 'addChip' | 'trigger' | 'apply' | 'shortcuts' | 'about';
export type DockTab = 'watch' | 'writes';

interface Navigation {
  place: Place;
  dockTab: DockTab;
  dialog?: DialogName;
}

export const useNavigation = create<Navigation>(() => ({
  place: { kind: 'welcome' },
  dockTab: 'writes',
}));

export function placeId(place: Place): string {
  return Object.values(place).join(':');
}

export function goToPlace(place: Place): void {
  useNavigation.setState({ place });
}

export function openDialog(dialog: DialogName): void {
  useNavigation.setState({ dialog });
}

export function closeDialog(): void {
  useNavigation.setState({ dialog: undefined });
}

export function showDockTab(dockTab: DockTab): void {
  useNavigation.setState({ dockTab });
  focusRegion(`[data-tab=${dockTab}]:not([hidden])`);
}
