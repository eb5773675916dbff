// Saves the window state (open files, selected chip or file, cursor and views), and restores it at
// the next start.
import { attemptAsync } from '@shared/base/failure';
import type { WindowState, RememberedFile } from '@shared/formats/settings/workspace';
import { formatLocation, parseLocation } from '@shared/model/location';
import { useCompare } from '../features/compare/store';
import { call } from '../platform/ipc';
import { reportFailure, reporting } from '../platform/notices';
import { currentSource } from '../state/current-source';
import { currentHostId } from '../state/host';
import { currentPlace, useNavigation } from '../state/navigation';
import { addFile, assignMap, closeFile, useFiles } from '../state/open-files';
import { useSelections } from '../state/selection';
import { useViews } from '../state/view';

/** Files still being reopened. They must stay in the saved window state until that finishes. */
let reopening: RememberedFile[] = [];
/** The restored window state, kept until its host connects or the user navigates elsewhere. */
let pendingRestore: WindowState | undefined;
let lastCursor: WindowState['cursor'];
let lastSaved = '';

function rememberedFiles(): RememberedFile[] {
  const open = useFiles
    .getState()
    .files.map(({ path, name, origin, answers, chip, entry, map, matches }) => ({
      path,
      name,
      origin,
      answers,
      chip,
      entry,
      map,
      matches,
    }));
  return [...open, ...reopening.filter(({ path }) => !open.some((file) => file.path === path))];
}

function currentWindowState(): WindowState {
  const { place, dockTab } = useNavigation.getState();
  const { a, b } = useCompare.getState();
  if (place.kind !== 'welcome') pendingRestore = undefined;
  const sourceId = currentSource()?.id;
  const cursor = useSelections.getState()[sourceId ?? '']?.cursor;
  const own =
    sourceId && cursor !== undefined ? { sourceId, address: formatLocation(cursor) } : undefined;
  return {
    hostId: pendingRestore?.hostId ?? currentHostId(),
    place: pendingRestore?.place ?? place,
    cursor: own ?? lastCursor,
    views: useViews.getState(),
    dockTab,
    compared: { a, b },
    files: rememberedFiles(),
  };
}

export function saveWindowState(): void {
  const windowState = currentWindowState();
  lastCursor = windowState.cursor;
  const text = JSON.stringify(windowState);
  if (text !== lastSaved) reporting(call('saveWindowState', { windowState }));
  lastSaved = text;
}

async function reopen(file: RememberedFile): Promise<void> {
  const { imported, names, report } = await call('reopen', {
    path: file.origin,
    answers: file.answers,
  });
  const { content, ignored } = imported;
  // The file may already be open, if it was also given on the command line.
  if (!useFiles.getState().files.some(({ path }) => path === file.path))
    addFile(file, { content: content!, ignored, names, report });
  if (!file.map) return;
  const read = await attemptAsync(() => call('readAsMap', file.map!));
  if (read.ok) assignMap(file.path, file.map, read.value.map);
  else
    reportFailure({ ...read.failure, cause: `${file.name} lacks its map. ${read.failure.cause}` });
}

async function reopenFiles(): Promise<void> {
  for (const file of reopening) {
    const done = await attemptAsync(() => reopen(file));
    reopening = reopening.filter((other) => other !== file);
    if (done.ok) continue;
    closeFile(file.path);
    const { cause, cure } = done.failure;
    reportFailure({ cause: `${file.name} was not opened again. ${cause}`, cure });
  }
}

/**
 * Returns to what was on screen when the window last closed, if that is a file or belongs to the
 * current host. A chip shown this way is not read until the user asks.
 */
export function returnToPlace(): void {
  if (!pendingRestore || currentPlace().kind !== 'welcome') return;
  const { place, hostId } = pendingRestore;
  if (!('path' in place) && hostId !== currentHostId()) return;
  pendingRestore = undefined;
  useNavigation.setState({ place, resting: true });
}

export function restoreWindowState(windowState: WindowState): void {
  const { cursor, views, dockTab, compared, files } = windowState;
  pendingRestore = windowState;
  reopening = files;
  lastCursor = cursor;
  if (cursor) {
    const address = parseLocation(cursor.address);
    useSelections.setState({ [cursor.sourceId]: { cursor: address, anchor: address } });
  }
  useViews.setState(views);
  useNavigation.setState({ dockTab });
  useCompare.setState(compared);
  void reopenFiles();
}
