import { savedFormulas } from '../features/watch/lanes';
import { keptOnThisHost } from '../features/writes/kept-edits';
import type { Action, Actions } from '../platform/run-command';
import { showDockTab, useNavigation, type DockTab } from '../state/navigation';
import {
  hidePane,
  isHidden,
  showPane,
  showRegisters,
  usePanes,
  type PaneName,
} from '../state/panes';
import { picturePins } from '../state/picture-figures';
import { watchItems } from '../state/pins';
import { useTrace } from '../state/trace';
import { useWrites } from '../state/write-log';
import { focusRegion } from '../ui/focus';

const HAS_CONTENT: Record<DockTab, () => boolean> = {
  watch: () => watchItems().length + picturePins().length + savedFormulas().length > 0,
  writes: () =>
    keptOnThisHost().length > 0 || useWrites.getState().entries.some((each) => !each.earlierRun),
  trace: () => useTrace.getState().isRunning || useTrace.getState().end > 0,
};

/** The lower pane shows only its tabs while the chosen tab is empty, unless the user opens it. */
function isDockOpen(): boolean {
  if (isHidden('dock')) return false;
  return usePanes.getState().isDockWanted || HAS_CONTENT[useNavigation.getState().dockTab]();
}

function toggling(pane: PaneName, isShown = (): boolean => !isHidden(pane)): Action {
  return { run: () => (isShown() ? hidePane(pane) : showPane(pane)), checked: isShown };
}

export const PANE_ACTIONS = {
  toggleTree: toggling('tree'),
  toggleInspector: toggling('inspector'),
  toggleDock: toggling('dock', isDockOpen),
  focusTree: {
    run() {
      showPane('tree');
      focusRegion('[role=tree] [tabindex="0"]');
    },
  },
  focusGrid: {
    run() {
      showRegisters();
      focusRegion('[role=grid], [data-stage]');
    },
  },
  showWatch: { run: () => showDockTab('watch') },
  showWrites: { run: () => showDockTab('writes') },
} satisfies Actions;
