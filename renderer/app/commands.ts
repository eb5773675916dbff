import { listCommands, type CommandId } from '@shared/commands';
import { refusal } from '@shared/failure';
import { setBaseline } from '../compare/baseline';
import { copyMarkdown, differencesAsCode } from '../compare/report';
import { openCompare, runComparison } from '../compare/store';
import { selectionAsCode, writesAsCode } from '../files/code';
import { exportChip, exportDevice, exportSelection } from '../files/export';
import { closeCurrentFile } from '../files/store';
import { copySelection, selectAll } from '../grid/actions';
import { authorise, connect, releaseDevices, toggleKeepPowered } from '../host/actions';
import { changeRate, readSelectedOnce, refreshVisible, toggleLive } from '../live/store';
import { editRegister, forgetMap, loadMap, saveMap, toggleNames } from '../maps/actions';
import { switchShownOverlay } from '../overlay/store';
import { currentSource, requireLiveChip } from '../registers/source';
import { selectedValue } from '../registers/values';
import { exportHistory } from '../watch/export';
import { toggleSampling } from '../watch/sampling';
import { clearHistory, togglePause, togglePin, zoomPlot } from '../watch/store';
import { toggleWrites, writeLastEarlierValue } from '../writes/store';
import { call } from './api';
import { dismiss, reporting, useNotices } from './notices';
import { focusRegion, goToPlace, openDialog, showDockTab } from './navigation';

function isEditingText(): boolean {
  return document.activeElement?.matches('textarea, input:not([type=checkbox])') ?? false;
}

function selectedText(): string {
  return window.getSelection()?.toString() ?? '';
}

const ACTIONS: Record<CommandId, () => unknown> = {
  openFile: () => call('chooseFiles', {}),
  closeFile: closeCurrentFile,
  exportChip,
  exportSelection,
  exportDevice,
  quit: () => call('quit', {}),
  copy: () => (selectedText() ? call('copyText', { text: selectedText() }) : copySelection()),
  selectAll: () =>
    isEditingText() ? (document.activeElement as HTMLInputElement).select() : selectAll(),
  goTo: () => focusRegion('#go-to'),
  editRanges() {
    requireLiveChip();
    openDialog('ranges');
  },
  focusTree: () => focusRegion('[role=tree] [tabindex="0"]'),
  focusGrid: () => focusRegion('[role=grid], [data-stage]'),
  focusInspector: () => focusRegion('#inspector-value'),
  showWatch: () => showDockTab('watch'),
  showWrites: () => showDockTab('writes'),
  loadMap,
  saveMap,
  forgetMap,
  editRegister,
  toggleNames,
  pin() {
    const source = requireLiveChip();
    return togglePin(source.chip, selectedValue(source));
  },
  paste: () => call('paste', {}),
  selectionAsCode,
  writesAsCode,
  compare: openCompare,
  runComparison: () => runComparison(),
  findNoise: () => runComparison(true),
  setBaseline,
  copyMarkdown,
  differencesAsCode,
  apply() {
    if (!currentSource()?.file)
      throw refusal('That needs a file on screen', 'Open or paste a sequence or a snapshot first.');
    openDialog('apply');
  },
  shortcuts: () => openDialog('shortcuts'),
  about: () => openDialog('about'),
  toggleWatch: toggleSampling,
  pausePlot: togglePause,
  zoomPlotIn: () => zoomPlot(0.5),
  zoomPlotOut: () => zoomPlot(2),
  editTrigger: () => openDialog('trigger'),
  exportHistory,
  clearHistory,
  toggleLive,
  pollFaster: () => changeRate(1),
  pollSlower: () => changeRate(-1),
  refresh: refreshVisible,
  readOnce: readSelectedOnce,
  toggleWrites,
  writeAgain: writeLastEarlierValue,
  overlayOn: () => switchShownOverlay(true),
  overlayOff: () => switchShownOverlay(false),
  rescan: () => call('rescan', {}),
  release: releaseDevices,
  useLocal: () => connect({ kind: 'local' }),
  authorise,
  useSsh: () => openDialog('ssh'),
  addChip: () => openDialog('addChip'),
  doctor: () => goToPlace({ kind: 'doctor' }),
  keepPowered: () => toggleKeepPowered(requireLiveChip().chip),
  useDemo: () => connect({ kind: 'demo' }),
};

export function runCommand(command: CommandId): void {
  // A dialog is about what is on screen now, so nothing may change beneath it.
  if (command !== 'quit' && document.querySelector('dialog[open]')) return;
  reporting(new Promise((resolve) => resolve(ACTIONS[command]())));
}

function keysOf(event: KeyboardEvent): string {
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const held = [event.ctrlKey && 'Ctrl', event.altKey && 'Alt', event.shiftKey && 'Shift'];
  return [...held.filter(Boolean), key].join('+');
}

const COMMAND_OF_KEYS = new Map(listCommands().map(({ id, keys }) => [keys, id]));
const TEXT_COMMANDS: CommandId[] = ['copy', 'paste', 'selectAll'];
/** Holding a key must not flicker the write guard, or repeat an access. */
const REPEATABLE: CommandId[] = ['pollFaster', 'pollSlower', 'zoomPlotIn', 'zoomPlotOut'];

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented) return;
  if (event.key === 'Escape') return useNotices.getState().notices.forEach(dismiss);
  const command = COMMAND_OF_KEYS.get(keysOf(event));
  if (
    !command ||
    (TEXT_COMMANDS.includes(command) && isEditingText()) ||
    (command === 'copy' && selectedText())
  )
    return;
  event.preventDefault();
  if (!event.repeat || REPEATABLE.includes(command)) runCommand(command);
}
