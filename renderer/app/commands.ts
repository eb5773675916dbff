import type { Settings } from '@shared/formats/settings/settings';
import { BISECT_ACTIONS, needsNoSearch } from '../features/bisect/commands';
import { beginSearch } from '../features/bisect/planning';
import { CODE_ACTIONS } from '../features/code/commands';
import { COMPARE_ACTIONS, needsOutcome } from '../features/compare/commands';
import { shownSides } from '../features/compare/report';
import { CONTROL_ACTIONS } from '../features/controls/commands';
import { FILE_ACTIONS } from '../features/files/commands';
import { FIND_ACTIONS } from '../features/find/commands';
import { GRID_ACTIONS } from '../features/grid/commands';
import { HELP_ACTIONS } from '../features/help/commands';
import { HOST_ACTIONS } from '../features/host/commands';
import { INSPECTOR_ACTIONS } from '../features/inspector/commands';
import { LEARN_ACTIONS } from '../features/learn/learning';
import { LIVE_ACTIONS } from '../features/live/commands';
import { MAP_ACTIONS } from '../features/maps/commands';
import { OVERLAY_ACTIONS } from '../features/overlay/commands';
import { PICTURE_ACTIONS } from '../features/picture/commands';
import { PIPELINE_ACTIONS } from '../features/pipeline/commands';
import { RECEIVER_ACTIONS } from '../features/receiver/commands';
import { REGISTERS_ACTIONS } from '../features/registers/commands';
import { SEQUENCE_ACTIONS } from '../features/sequence/commands';
import { TRACE_ACTIONS } from '../features/trace/commands';
import { WATCH_ACTIONS } from '../features/watch/commands';
import { WRITE_ACTIONS } from '../features/writes/commands';
import { call } from '../platform/ipc';
import type { Action, Actions } from '../platform/run-command';
import { savePreferences, useSettings } from '../platform/settings';
import { openDialog } from '../state/navigation';
import { needsChip, needsHost } from '../state/obstacles';
import { releaseDevices } from './follow-host';
import { PANE_ACTIONS } from './pane-commands';
import { TOGGLE_LIVE } from './toggle-live';

function choosingTheme(theme: Settings['theme']): Action {
  return {
    run: () => savePreferences({ theme }),
    checked: () => useSettings.getState().theme === theme,
  };
}

/** What each command does. Its label and its keys are in shared/contract/commands.ts. */
export const ACTIONS: Required<Actions> = {
  ...BISECT_ACTIONS,
  ...CODE_ACTIONS,
  ...COMPARE_ACTIONS,
  ...CONTROL_ACTIONS,
  ...FILE_ACTIONS,
  ...FIND_ACTIONS,
  ...GRID_ACTIONS,
  ...HELP_ACTIONS,
  ...HOST_ACTIONS,
  ...INSPECTOR_ACTIONS,
  ...LEARN_ACTIONS,
  ...LIVE_ACTIONS,
  ...MAP_ACTIONS,
  ...OVERLAY_ACTIONS,
  ...PANE_ACTIONS,
  ...PICTURE_ACTIONS,
  ...PIPELINE_ACTIONS,
  ...RECEIVER_ACTIONS,
  ...REGISTERS_ACTIONS,
  ...SEQUENCE_ACTIONS,
  ...TRACE_ACTIONS,
  ...WATCH_ACTIONS,
  ...WRITE_ACTIONS,
  findCause: {
    run: () => beginSearch(shownSides()),
    obstacle: () => needsOutcome() ?? needsHost() ?? needsNoSearch(),
  },
  release: { run: releaseDevices, obstacle: needsHost },
  saveReport: { run: () => openDialog('report'), obstacle: needsHost },
  checkDriver: { run: () => openDialog('driverCheck'), obstacle: () => needsChip() ?? needsHost() },
  palette: { run: () => openDialog('palette') },
  toggleLive: TOGGLE_LIVE,
  systemTheme: choosingTheme('system'),
  lightTheme: choosingTheme('light'),
  darkTheme: choosingTheme('dark'),
  showTips: {
    run: () => savePreferences({ tips: !useSettings.getState().tips }),
    checked: () => useSettings.getState().tips,
  },
  quit: { run: () => call('quit', {}) },
};
