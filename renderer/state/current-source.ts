import { useMemo } from 'react';
import { refusal } from '@shared/base/failure';
import { rangesWithMap } from '@shared/chips/map-ranges';
import type { Place } from '@shared/formats/settings/workspace';
import { type Card, cardOf } from '@shared/model/inventory';
import type { Step } from '@shared/model/sequence-step';
import { busAddressOf } from '@shared/model/several-chips';
import type { SnapshotChip } from '@shared/model/snapshot';
import { useSettings } from '../platform/settings';
import { liveCells } from './cells/live-cells';
import { inferRanges, savedCells } from './cells/saved-cells';
import { asForChip, chipsOfContent, pagingOfFile } from './file-chip';
import { currentHostId, useHost } from './host';
import { mapOfChip, mapOfFile, useMaps } from './maps';
import { currentPlace, placeId, useNavigation } from './navigation';
import { useFiles } from './open-files';
import type { LiveSource, Source } from './source';

const savedValues = new WeakMap<SnapshotChip, Pick<Source, 'ranges' | 'cells'>>();

function fileSource(path: string, chipIndex: number): Source | undefined {
  const whole = useFiles.getState().files.find((each) => each.path === path);
  const saved = whole?.snapshot.chips[chipIndex];
  if (!saved) return undefined;
  const busAddress = chipsOfContent(whole.content)?.[chipIndex]?.busAddress;
  const file = busAddress === undefined ? whole : asForChip(whole, busAddress);
  const { name, registers } = saved;
  const paging = pagingOfFile(file, saved);
  const values = savedValues.get(saved) ?? {
    ranges: inferRanges(registers, paging),
    cells: savedCells(registers),
  };
  savedValues.set(saved, values);
  const place: Place = { kind: 'file', path, chipIndex };
  return {
    id: placeId(place),
    place,
    name,
    file,
    saved,
    ...values,
    paging,
    map: mapOfFile(file, saved),
  };
}

/**
 * Returns a live chip's register ranges, map and cached values, or undefined if the chip was never
 * seen on this host.
 */
export function chipSource(key: string): LiveSource | undefined {
  const { inventory, seenChips } = useHost.getState();
  const chip = seenChips.get(key);
  if (!chip) return undefined;
  const place: Place = { kind: 'chip', key };
  const map = mapOfChip(key, chip.entry);
  return {
    id: `${currentHostId()}:${placeId(place)}`,
    place,
    name: chip.name,
    ranges: rangesWithMap(chip, map),
    map,
    paging: chip.paging,
    cells: liveCells(key),
    chip,
    card: inventory && cardOf(inventory, key),
  };
}

export function sourceAt(place: Place): Source | undefined {
  if (place.kind === 'chip') return chipSource(place.key);
  return 'chipIndex' in place ? fileSource(place.path, place.chipIndex) : undefined;
}

/** In a file of writes to several chips, returns the `Source` of the chip that `step` is for. */
export function sourceOfStep(source: Source, step: Step): Source {
  const { path, content } = source.file!;
  const index =
    chipsOfContent(content)?.findIndex(({ busAddress }) => busAddress === busAddressOf(step)) ?? -1;
  return (index === -1 ? undefined : fileSource(path, index)) ?? source;
}

/** Returns an object whose identity changes whenever any state used to build a `Source` changes. */
export function useSourceInputs(): object {
  const host = useHost();
  const files = useFiles((state) => state.files);
  const maps = useMaps();
  const hosts = useSettings((state) => state.hosts);
  return useMemo(() => ({ host, files, maps, hosts }), [host, files, maps, hosts]);
}

export function useSource(): Source | undefined {
  const place = useNavigation((state) => state.place);
  const inputs = useSourceInputs();
  // eslint-disable-next-line react-hooks/exhaustive-deps -- sourceAt reads what `inputs` stands for
  return useMemo(() => sourceAt(place), [place, inputs]);
}

export function currentSource(): Source | undefined {
  return sourceAt(currentPlace());
}

export function requireLiveChip(): LiveSource {
  const source = currentSource();
  if (!source?.chip) throw refusal('No chip is picked', 'Pick one on the left.');
  return source as LiveSource;
}

export function currentCard(): Card | undefined {
  const place = currentPlace();
  const { inventory } = useHost.getState();
  if (place.kind === 'card' || place.kind === 'receiver')
    return inventory?.cards.find((card) => card.key === place.key);
  if (place.kind === 'overlay')
    return inventory?.cards.find((card) => card.nodes.includes(place.device));
  return place.kind === 'chip' && inventory ? cardOf(inventory, place.key) : undefined;
}
