import { useMemo } from 'react';
import { refusal } from '@shared/base/failure';
import { hostId } from '@shared/model/host';
import { cardOf } from '@shared/model/inventory';
import type { SnapshotChip } from '@shared/model/snapshot';
import { useSettings } from '../platform/settings';
import { liveCells } from './cells/live-cells';
import { inferRanges, savedCells } from './cells/saved-cells';
import { useHost } from './host';
import { mapOfChip, mapOfSavedChip, useMaps } from './maps';
import { placeId, useNavigation, type Place } from './navigation';
import { useFiles, type OpenFile } from './open-files';
import { rangesWithMap, type LiveSource, type Source } from './source';

const savedSources = new WeakMap<SnapshotChip, Omit<Source, 'map'>>();

function savedSource(id: string, file: OpenFile, saved: SnapshotChip): Source {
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
  return { ...source, map: mapOfSavedChip(name) };
}

function sourceAt(
  place: Place,
  { host, inventory, seenChips }: ReturnType<typeof useHost.getState>,
  files: OpenFile[],
): Source | undefined {
  if (place.kind === 'file') {
    const file = files.find(({ path }) => path === place.path);
    const saved = file?.snapshot.chips[place.chipIndex];
    return saved && savedSource(placeId(place), file, saved);
  }
  const chip = place.kind === 'chip' ? seenChips.get(place.key) : undefined;
  if (!chip) return undefined;
  const map = mapOfChip(chip.key, chip.name);
  return {
    id: `${hostId(host)}:${placeId(place)}`,
    name: chip.name,
    ranges: rangesWithMap(chip, map),
    map,
    cells: liveCells(chip.key),
    chip,
    card: inventory && cardOf(inventory, chip.key),
  };
}

export function useSource(): Source | undefined {
  const place = useNavigation((state) => state.place);
  const host = useHost();
  const files = useFiles((state) => state.files);
  const mapFiles = useMaps((state) => state.files);
  const hosts = useSettings((state) => state.hosts);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the chip's map is made of the last two
  return useMemo(() => sourceAt(place, host, files), [place, host, files, mapFiles, hosts]);
}

export function currentSource(): Source | undefined {
  return sourceAt(useNavigation.getState().place, useHost.getState(), useFiles.getState().files);
}

export function requireLiveChip(): LiveSource {
  const source = currentSource();
  if (!source?.chip) throw refusal('That needs a live chip', 'Pick one on the left.');
  return source as LiveSource;
}
