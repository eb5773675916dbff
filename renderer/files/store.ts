import { create } from 'zustand';
import type { OpenedFile } from '@shared/contract/window';
import { goToPlace, useNavigation } from '../app/navigation';
import { notify } from '../app/notices';

interface FileStore {
  files: OpenedFile[];
  /** A file is being dragged over the window. */
  dragging: boolean;
}

export const useFiles = create<FileStore>(() => ({ files: [], dragging: false }));

function withoutFile(path: string): OpenedFile[] {
  return useFiles.getState().files.filter((file) => file.path !== path);
}

export function addFile(file: OpenedFile): void {
  const { chips, overlays = [] } = file.snapshot;
  if (chips.length + overlays.length === 0)
    return notify(`${file.name} holds no chips.`, 'warning');
  useFiles.setState({ files: [...withoutFile(file.path), file] });
  const firstWithValues = chips.findIndex((chip) => chip.registers.addresses.length > 0);
  const { path } = file;
  if (firstWithValues === -1 && overlays.length > 0)
    goToPlace({ kind: 'savedOverlay', path, index: 0 });
  else goToPlace({ kind: 'file', path, chipIndex: Math.max(firstWithValues, 0) });
}

export function closeCurrentFile(): void {
  const { place } = useNavigation.getState();
  if (!('path' in place)) return;
  goToPlace({ kind: 'welcome' });
  useFiles.setState({ files: withoutFile(place.path) });
}
