import { useMemo } from 'react';
import type { OpenedFile } from '@shared/contract/window';
import { refusal } from '@shared/failure';
import { hostId } from '@shared/host';
import { cardOf, type Card, type Chip } from '@shared/model';
import type { RegisterRange } from '@shared/profiles/profile';
import type { SnapshotChip } from '@shared/snapshot/snapshot';
import { placeId, useNavigation, type Place } from '../app/navigation';
import { useFiles } from '../files/store';
import { useHost } from '../host/store';
import type { Cells } from './cell';
import { liveCells } from './live-cells';
import { inferRanges, savedCells } from './saved-cells';

/** Registers to browse: a live chip, or one chip of a file. */
export interface Source {
  id: string;
  name: string;
  ranges: RegisterRange[];
  cells: Cells;
  chip?: Chip;
  /** Unset while a live chip is gone. */
  card?: Card;
  file?: OpenedFile;
  saved?: SnapshotChip;
}

export type LiveSource = Source & { chip: Chip };

const savedSources = new WeakMap<SnapshotChip, Source>();

function savedSource(id: string, file: OpenedFile, saved: SnapshotChip): Source {
  const { name, registers } = saved;
  const source = savedSources.get(saved) ?? {
    id,
    name,
    file,
    saved,
    ranges: inferRanges(registers),
    cells: savedCells(registers),
  };
  savedSources.set(saved, source);
  return source;
}

function sourceAt(
  place: Place,
  { host, inventory, seenChips }: ReturnType<typeof useHost.getState>,
  files: OpenedFile[],
): Source | undefined {
  if (place.kind === 'file') {
    const file = files.find(({ path }) => path === place.path);
    const saved = file?.snapshot.chips[place.chipIndex];
    return saved && savedSource(placeId(place), file, saved);
  }
  const chip = place.kind === 'chip' ? seenChips.get(place.key) : undefined;
  if (!chip) return undefined;
  return {
    id: `${hostId(host)}:${placeId(place)}`,
    name: chip.name,
    ranges: chip.layout.ranges,
    cells: liveCells(chip.key),
    chip,
    card: inventory && cardOf(inventory, chip.key),
  };
}

export function useSource(): Source | undefined {
  const place = useNavigation((state) => state.place);
  const host = useHost();
  const files = useFiles((state) => state.files);
  return useMemo(() => sourceAt(place, host, files), [place, host, files]);
}

export function currentSource(): Source | undefined {
  return sourceAt(useNavigation.getState().place, useHost.getState(), useFiles.getState().files);
}

export function requireLiveChip(): LiveSource {
  const source = currentSource();
  if (!source?.chip) throw refusal('That needs a live chip', 'Pick one on the left.');
  return source as LiveSource;
}
