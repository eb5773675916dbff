// Which of the window's panes are shown.
import type { Settings } from '@shared/formats/settings/settings';
import { savePreferences, useSettings } from '../platform/settings';
import { createStore } from '../platform/store';

export type PaneName = Settings['hiddenPanes'][number];
export type DetailTab = 'inspector' | 'controls';

interface PaneStore {
  /** The tab shown in the pane to the right of the registers. */
  detailTab: DetailTab;
  /** If there is room for only one of them, that pane is shown in place of the registers. */
  areDetailsInFront: boolean;
  /** The user has opened the lower pane, so it stays open even while it is empty. */
  isDockWanted: boolean;
  /** The picture takes the room of the tree, the lower pane and the inspector. */
  isPictureLarge: boolean;
}

export const usePanes = createStore<PaneStore>({
  detailTab: 'inspector',
  areDetailsInFront: false,
  isDockWanted: false,
  isPictureLarge: false,
});

export function isHidden(pane: PaneName): boolean {
  const hasGivenWay = pane !== 'inspector' && usePanes.getState().isPictureLarge;
  return hasGivenWay || useSettings.getState().hiddenPanes.includes(pane);
}

export function useIsHidden(pane: PaneName): boolean {
  usePanes((state) => state.isPictureLarge);
  useSettings((state) => state.hiddenPanes);
  return isHidden(pane);
}

export function hidePane(pane: PaneName): void {
  savePreferences({ hiddenPanes: [...new Set([...useSettings.getState().hiddenPanes, pane])] });
}

export function showPane(pane: PaneName): void {
  const { hiddenPanes } = useSettings.getState();
  if (hiddenPanes.includes(pane))
    savePreferences({ hiddenPanes: hiddenPanes.filter((each) => each !== pane) });
  if (pane !== 'inspector') usePanes.setState({ isPictureLarge: false });
  if (pane === 'dock') usePanes.setState({ isDockWanted: true });
}

export function showDetails(detailTab: DetailTab): void {
  showPane('inspector');
  usePanes.setState({ detailTab, areDetailsInFront: true });
}

export function showRegisters(): void {
  usePanes.setState({ areDetailsInFront: false });
}
