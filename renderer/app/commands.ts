import { APPLY_ACTIONS } from '../features/apply/commands';
import { CODE_ACTIONS } from '../features/code/commands';
import { COMPARE_ACTIONS } from '../features/compare/commands';
import { FILE_ACTIONS } from '../features/files/commands';
import { GRID_ACTIONS } from '../features/grid/commands';
import { HOST_ACTIONS } from '../features/host/commands';
import { INSPECTOR_ACTIONS } from '../features/inspector/commands';
import { LIVE_ACTIONS } from '../features/live/commands';
import { MAP_ACTIONS } from '../features/maps/commands';
import { OVERLAY_ACTIONS } from '../features/overlay/commands';
import { REGISTERS_ACTIONS } from '../features/registers/commands';
import { WATCH_ACTIONS } from '../features/watch/commands';
import { WRITE_ACTIONS } from '../features/writes/commands';
import { call } from '../platform/ipc';
import type { Actions } from '../platform/run-command';
import { openDialog, showDockTab } from '../state/navigation';
import { focusRegion } from '../ui/focus';
import { releaseDevices } from './follow-host';

/** What each command does. Its label and its keys are in shared/contract/commands.ts. */
export const ACTIONS: Required<Actions> = {
  ...APPLY_ACTIONS,
  ...CODE_ACTIONS,
  ...COMPARE_ACTIONS,
  ...FILE_ACTIONS,
  ...GRID_ACTIONS,
  ...HOST_ACTIONS,
  ...INSPECTOR_ACTIONS,
  ...LIVE_ACTIONS,
  ...MAP_ACTIONS,
  ...OVERLAY_ACTIONS,
  ...REGISTERS_ACTIONS,
  ...WATCH_ACTIONS,
  ...WRITE_ACTIONS,
  release: releaseDevices,
  focusTree: () => focusRegion('[role=tree] [tabindex="0"]'),
  focusGrid: () => focusRegion('[role=grid], [data-stage]'),
  showWatch: () => showDockTab('watch'),
  showWrites: () => showDockTab('writes'),
  shortcuts: () => openDialog('shortcuts'),
  about: () => openDialog('about'),
  quit: () => call('quit', {}),
};
