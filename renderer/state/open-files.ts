import { fingerprint } from '@shared/base/fingerprint';
import { hex } from '@shared/base/numbers';
import type { OpenedFile } from '@shared/contract/window';
import type { Content } from '@shared/formats/reading/imported';
import type { RememberedFile } from '@shared/formats/settings/workspace';
import type { IgnoredLine } from '@shared/formats/text/ignored-line';
import type { RegisterMap } from '@shared/model/map/map';
import type { ReportFile } from '@shared/model/report';
import type { Step } from '@shared/model/sequence-step';
import type { Snapshot } from '@shared/model/snapshot';
import { notify } from '../platform/notices';
import { createStore } from '../platform/store';
import { assignPages, pagingOfFile } from './file-chip';
import { currentPlace, goToPlace } from './navigation';

interface FileContent {
  content: Content;
  ignored?: IgnoredLine[];
  /** The register names defined in the file itself. */
  names?: RegisterMap;
  /** The content of the map file that the user loaded for this file. */
  loadedMap?: RegisterMap;
  /** Set for a report: its files other than the snapshot. */
  report?: ReportFile[];
}

/** A file, pasted text or baseline that is listed in the chip tree. */
export interface OpenFile extends RememberedFile, FileContent {
  /** The register values that the grid shows. For a write sequence, the last value of each. */
  snapshot: Snapshot;
  /** The file's writes and delays in order, if it is a write sequence. */
  program?: Step[];
  /** Set when this object represents one chip of a sequence that addresses several. */
  busAddress?: number;
}

interface FileStore {
  files: OpenFile[];
  /** Files waiting for the user to confirm them in the import preview. */
  previews: OpenedFile[];
  /** A file is being dragged over the window. */
  dragging: boolean;
}

export const useFiles = createStore<FileStore>({ files: [], previews: [], dragging: false });

export function closeFile(path: string): void {
  const place = currentPlace();
  if ('path' in place && place.path === path) goToPlace({ kind: 'welcome' });
  useFiles.setState(({ files }) => ({ files: files.filter((file) => file.path !== path) }));
}

export function addFile(identity: RememberedFile, read: FileContent): OpenFile {
  const file = { ...identity, ...read, ...assignPages(identity, read.content) };
  useFiles.setState(({ files }) => ({
    files: [...files.filter((other) => other.path !== file.path), file],
  }));
  return file;
}

/** Assigns a chip to a file, which then uses that chip's register map and is applied to it. */
export function assignChip(path: string, chip: string | undefined, entry?: string): void {
  const assigned = (before: OpenFile): OpenFile => {
    const file = { ...before, chip, entry };
    const [was, is] = [before, file].map((each) =>
      fingerprint(pagingOfFile(each, each.snapshot.chips[0]!)),
    );
    return was === is ? file : { ...file, ...assignPages(file, file.content) };
  };
  useFiles.setState(({ files }) => ({
    files: files.map((file) => (file.path === path ? assigned(file) : file)),
  }));
}

/** Gives an open file the names of a map file, or takes them away. */
export function assignMap(
  path: string,
  map?: RememberedFile['map'],
  loadedMap?: RegisterMap,
): void {
  useFiles.setState(({ files }) => ({
    files: files.map((file) => (file.path === path ? { ...file, map, loadedMap } : file)),
  }));
}

/** Assigns a chip to one bus address of a sequence that addresses several chips. */
export function matchChip(path: string, busAddress: number, chip: string | undefined): void {
  const matched = (before: OpenFile): OpenFile => {
    const others = Object.entries(before.matches ?? {}).filter(([at]) => at !== hex(busAddress));
    const file = {
      ...before,
      matches: Object.fromEntries(chip ? [...others, [hex(busAddress), chip]] : others),
    };
    return { ...file, ...assignPages(file, file.content) };
  };
  useFiles.setState(({ files }) => ({
    files: files.map((file) => (file.path === path ? matched(file) : file)),
  }));
}

let fileTaker: ((file: OpenFile) => boolean) | undefined;

/**
 * Offers each newly opened file to the view on screen. If `take` returns true, that view stays in
 * place of the file's own. Returns a function that ends the arrangement.
 */
export function offerOpenedFilesTo(take: (file: OpenFile) => boolean): () => void {
  fileTaker = take;
  return () => (fileTaker = undefined);
}

export function showFile(file: OpenFile): void {
  if (fileTaker?.(file)) return;
  const { path, snapshot } = file;
  const { chips, overlays = [], pipeline } = snapshot;
  const firstWithValues = chips.findIndex((chip) => chip.registers.addresses.length > 0);
  if (file.report) goToPlace({ kind: 'report', path });
  else if (firstWithValues === -1 && overlays.length > 0)
    goToPlace({ kind: 'savedOverlay', path, index: 0 });
  else if (firstWithValues === -1 && pipeline) goToPlace({ kind: 'savedPipeline', path });
  else goToPlace({ kind: 'file', path, chipIndex: Math.max(firstWithValues, 0) });
}

/** Opens a snapshot at once, since it is unambiguous. Other files are queued for the preview. */
export function receiveFile(opened: OpenedFile): void {
  const { path, name, imported, report } = opened;
  const { content } = imported;
  if (content?.kind !== 'snapshot')
    return useFiles.setState(({ previews }) => ({ previews: [...previews, opened] }));
  const { chips, overlays = [], pipeline } = content.snapshot;
  if (chips.length + overlays.length === 0 && !pipeline && !report)
    notify(`${name} holds no chips.`, 'warning');
  else showFile(addFile({ path, name, origin: path, answers: {} }, { content, report }));
}
