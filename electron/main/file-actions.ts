import path from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { PayloadOf, ReplyOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { attemptAsync } from '@shared/failure';
import { tally } from '@shared/registers';
import { parseSnapshot } from '@shared/snapshot/read';
import { readTextFile } from '../files/read-file';
import { saveSnapshot } from '../files/save-snapshot';
import { checkWritable } from '../files/write-file';
import type { HostSession } from './host-session';
import type { Emit } from './ipc';

const SNAPSHOT_FILTERS = [
  { name: 'Snapshots', extensions: ['json'] },
  { name: 'All files', extensions: ['*'] },
];

export async function openFiles(paths: string[], emit: Emit): Promise<void> {
  for (const file of paths) {
    const read = await attemptAsync(() => readTextFile(file, parseSnapshot));
    if (read.ok) emit('file', { path: file, name: path.basename(file), snapshot: read.value });
    else emit('failure', read.failure);
  }
}

export async function chooseFiles(window: BrowserWindow): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    filters: SNAPSHOT_FILTERS,
    properties: ['openFile', 'multiSelections'],
  });
  return filePaths;
}

/** Asks where to save. The suggested name comes from a chip, so it is made harmless. */
export async function chooseTarget(
  window: BrowserWindow,
  name: string,
  extension: string,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: `${name.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '')}.${extension}`,
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
  });
  if (canceled || !filePath) return undefined;
  await checkWritable(filePath);
  return filePath;
}

export async function exportSnapshot(
  window: BrowserWindow,
  session: HostSession,
  { name, ...request }: PayloadOf<WindowCalls['exportSnapshot']>,
): Promise<ReplyOf<WindowCalls['exportSnapshot']>> {
  const target = await chooseTarget(window, name, 'json');
  if (target === undefined) return null;
  const snapshot = await session.call('snapshot', request);
  await saveSnapshot(target, snapshot);
  return {
    path: target,
    tally: tally(snapshot.chips.map((chip) => chip.registers)),
    omitted: snapshot.chips.filter((chip) => chip.omitted).map((chip) => chip.name),
  };
}
