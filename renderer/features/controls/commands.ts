import type { Actions } from '../../platform/run-command';
import { needsChip } from '../../state/obstacles';
import { isHidden, showDetails, usePanes } from '../../state/panes';
import { focusRegion } from '../../ui/focus';

function isShown(): boolean {
  const { detailTab, areDetailsInFront } = usePanes.getState();
  return detailTab === 'controls' && areDetailsInFront && !isHidden('inspector');
}

function toggle(): void {
  if (isShown()) return usePanes.setState({ detailTab: 'inspector', areDetailsInFront: false });
  showDetails('controls');
  focusRegion('.controls');
}

export const CONTROL_ACTIONS = {
  toggleControls: { run: toggle, obstacle: needsChip, checked: isShown },
} satisfies Actions;
