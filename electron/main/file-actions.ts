import { dialog, type BrowserWindow } from 'electron';
import type { PayloadOf, ReplyOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { tally } from '@shared/registers';
import { saveSnapshot } from '../files/save-snapshot';
import { checkWritable, writeFileAtomically } from '../files/write-file';
import type { HostSession } from './host-session';

const ALL_FILES = { name: 'All files', extensions: ['*'] };
const FILTERS = {
  values: [ALL_FILES, { name: 'Snapshots', extensions: ['json'] }],
  maps: [
    { name: 'Driver sources and maps', extensions: ['c', 'h', 'csv', 'svd', 'xml', 'json'] },
    ALL_FILES,
  ],
};

export async function chooseFiles(
  window: BrowserWindow,
  kind: keyof typeof FILTERS,
): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    filters: FILTERS[kind],
    properties: kind === 'maps' ? ['openFile'] : ['openFile', 'multiSelections'],
  });
  return filePaths;
}

/** Asks where to save. The suggested name comes from a chip, so it is made harmless. */
async function chooseTarget(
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

export async function saveText(
  window: BrowserWindow,
  { name, extension, text }: PayloadOf<WindowCalls['saveText']>,
): Promise<string | null> {
  const target = await chooseTarget(window, name, extension);
  if (target === undefined) return null;
  await writeFileAtomically(target, text);
  return target;
}
