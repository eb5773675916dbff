import { create } from 'zustand';
import type { OpenedFile } from '@shared/contract/window';
import type { Content } from '@shared/formats/reading/imported';
import type { IgnoredLine } from '@shared/formats/text/ignored-line';
import { snapshotOf } from '@shared/model/final-values';
import type { Snapshot } from '@shared/model/snapshot';
import { notify } from '../platform/notices';
import { goToPlace, useNavigation } from './navigation';

/** A file, a paste or a baseline in the tree. */
export interface OpenFile {
  /** Its path, or another name that is unique among them. */
  path: string;
  name: string;
  content: Content;
  ignored: IgnoredLine[];
  /** What the grid shows: for a sequence, its final values. */
  snapshot: Snapshot;
}

interface FileStore {
  files: OpenFile[];
  /** Those that wait for the user to see what was recognised. */
  previews: OpenedFile[];
  /** A file is being dragged over the window. */
  dragging: boolean;
}

export const useFiles = create<FileStore>(() => ({ files: [], previews: [], dragging: false }));

export function removeFile(path: string): void {
  useFiles.setState(({ files }) => ({ files: files.filter((file) => file.path !== path) }));
}

export function addFile(
  path: string,
  name: string,
  content: Content,
  ignored: IgnoredLine[] = [],
): OpenFile {
  const file = {
    path,
    name,
    content,
    ignored,
    snapshot: content.kind === 'snapshot' ? content.snapshot : snapshotOf(content, name),
  };
  useFiles.setState(({ files }) => ({
    files: [...files.filter((other) => other.path !== path), file],
  }));
  return file;
}

export function showFile({ path, snapshot: { chips, overlays = [] } }: OpenFile): void {
  const firstWithValues = chips.findIndex((chip) => chip.registers.addresses.length > 0);
  if (firstWithValues === -1 && overlays.length > 0)
    goToPlace({ kind: 'savedOverlay', path, index: 0 });
  else goToPlace({ kind: 'file', path, chipIndex: Math.max(firstWithValues, 0) });
}

/** A snapshot leaves nothing open, so it needs no preview. */
export function receiveFile(opened: OpenedFile): void {
  const { content } = opened.imported;
  if (content?.kind !== 'snapshot')
    return useFiles.setState(({ previews }) => ({ previews: [...previews, opened] }));
  const { chips, overlays = [] } = content.snapshot;
  if (chips.length + overlays.length === 0) notify(`${opened.name} holds no chips.`, 'warning');
  else showFile(addFile(opened.path, opened.name, content));
}

export function closeCurrentFile(): void {
  const { place } = useNavigation.getState();
  if (!('path' in place)) return;
  goToPlace({ kind: 'welcome' });
  removeFile(place.path);
}
