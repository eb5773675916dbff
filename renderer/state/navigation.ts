import type { WindowState, Place } from '@shared/formats/settings/workspace';
import { createStore } from '../platform/store';
import { focusRegion } from '../ui/focus';
import { showPane, usePanes } from './panes';

export type DialogName =
  | 'ranges'
  | 'entry'
  | 'ssh'
  | 'command'
  | 'addChip'
  | 'trigger'
  | 'sweep'
  | 'formats'
  | 'timingFormulas'
  | 'report'
  | 'driverCheck'
  | 'palette'
  | 'manual'
  | 'shortcuts'
  | 'about';
export type DockTab = WindowState['dockTab'];
export type SideTab = 'picture' | 'pipeline' | 'timing';

interface Navigation {
  /** What the middle of the window shows. */
  place: Place;
  /** True if start-up reopened the last view. No hardware is read until the user asks. */
  resting: boolean;
  dockTab: DockTab;
  /** The tab shown in the right pane. Unset while that pane is closed. */
  sideTab?: SideTab;
  dialog?: DialogName;
}

export const useNavigation = createStore<Navigation>({
  place: { kind: 'welcome' },
  resting: false,
  dockTab: 'writes',
});

export function placeId(place: Place): string {
  const { kind, ...rest } = place;
  // Sort the keys, since a `Place` loaded from the saved window state may have them in any order.
  const values = Object.entries<string | number>(rest)
    .sort()
    .map(([, value]) => value);
  return [kind, ...values].join(':');
}

export function currentPlace(): Place {
  return useNavigation.getState().place;
}

export function goToPlace(place: Place): void {
  useNavigation.setState({ place, resting: false });
}

export function openDialog(dialog: DialogName): void {
  useNavigation.setState({ dialog });
}

export function closeDialog(): void {
  useNavigation.setState({ dialog: undefined });
}

export function showDockTab(dockTab: DockTab): void {
  useNavigation.setState({ dockTab });
  showPane('dock');
  focusRegion(`[data-tab=${dockTab}]:not([hidden])`);
}

export function showSideTab(sideTab: SideTab): void {
  useNavigation.setState({ sideTab });
  focusRegion(`[data-tab=${sideTab}]:not([hidden])`);
}

export function closeSidePane(): void {
  useNavigation.setState({ sideTab: undefined });
  usePanes.setState({ isPictureLarge: false });
}
