import { addedToLibrary, effectiveMap } from '@shared/chips/effective-map';
import type { ChipFile } from '@shared/chips/entry/schema';
import { findEntry, setOwnChips } from '@shared/chips/library';
import type { WindowEvents } from '@shared/contract/window';
import { fromMapFile } from '@shared/formats/maps/json/map-file';
import { mapKey } from '@shared/formats/settings/settings';
import { mapOfSaved } from '@shared/formats/snapshot/names';
import { driverOfKey } from '@shared/model/find-chip';
import { layerRegisters } from '@shared/model/map/layers';
import type { MapRegister, RegisterMap } from '@shared/model/map/map';
import type { SnapshotChip } from '@shared/model/snapshot';
import { reportFailure } from '../platform/notices';
import { useSettings } from '../platform/settings';
import { createStore } from '../platform/store';
import { entryOfKey, factsOfFile, kindsOfFile, pagingOfFile } from './file-chip';
import { hostSettings } from './host';
import type { OpenFile } from './open-files';

interface Maps {
  /** The loaded map files, by `mapKey`. */
  files: Record<string, RegisterMap | undefined>;
  ownChips: ChipFile[];
}

export const useMaps = createStore<Maps>({ files: {}, ownChips: [] });

export function receiveOwnChips(ownChips: ChipFile[]): void {
  setOwnChips(ownChips);
  cachedMaps.clear();
  useMaps.setState({ ownChips });
}

export function receiveMap({ key, read }: WindowEvents['map']): void {
  const { files } = useMaps.getState();
  if (read.ok) return useMaps.setState({ files: { ...files, [key]: read.value } });
  const isStillUsed = (): boolean =>
    Object.values(useSettings.getState().hosts).some(({ maps }) =>
      Object.values(maps).some((choice) => mapKey(choice) === key),
    );
  reportFailure(
    { ...read.failure, cause: `A map was not updated. ${read.failure.cause}` },
    () => useMaps.getState().files[key] === files[key] && isStillUsed(),
  );
}

export function editsOf(chipKey: string): MapRegister[] {
  const edits = hostSettings()?.maps[chipKey]?.edits;
  return edits ? fromMapFile(edits).registers : [];
}

export function mapPathOf(chipKey: string): string | undefined {
  return hostSettings()?.maps[chipKey]?.path;
}

interface CachedMap {
  entry?: string;
  loaded?: RegisterMap;
  edits: unknown;
  editsText: string;
  map: RegisterMap;
}

const cachedMaps = new Map<string, CachedMap>();

/**
 * Returns a chip's register map: the chip library's `entry`, overlaid with the user's map file and
 * edits. The object is cached until one of those changes.
 */
export function mapOfChip(chipKey: string, entry: string | undefined): RegisterMap {
  const loaded = useMaps.getState().files[mapKey(hostSettings()?.maps[chipKey] ?? {}) ?? ''];
  const edits = hostSettings()?.maps[chipKey]?.edits;
  const last = cachedMaps.get(chipKey);
  const known = last?.entry === entry ? last : undefined;
  if (known && known.loaded === loaded && known.edits === edits) return known.map;
  // Compare the edits by content, since every settings change delivers a new copy of them.
  const editsText = JSON.stringify(edits ?? null);
  const isSame = known && known.loaded === loaded && known.editsText === editsText;
  const map = isSame ? known.map : effectiveMap(entry, loaded, editsOf(chipKey));
  cachedMaps.set(chipKey, { entry, loaded, edits, editsText, map });
  return map;
}

/**
 * Returns the register map for a type of chip, such as "imx219". If the user has set up a map for
 * such a chip on this host, that map is used.
 */
function mapOfKind(kind: string): RegisterMap {
  const isOfKind = (key: string): boolean => (entryOfKey(key) ?? driverOfKey(key)) === kind;
  const key = Object.keys(hostSettings()?.maps ?? {}).find(isOfKind);
  return mapOfChip(key ?? `saved ${kind}`, findEntry(kind)?.name);
}

function layerMapOfFile(file: OpenFile, saved: SnapshotChip, ofChip: RegisterMap): RegisterMap {
  const { chip: entry } = factsOfFile(file, saved);
  // A snapshot's names are for its own chip, so they give way if the user chooses another.
  let map = file.entry === undefined ? mapOfSaved(saved, entry, ofChip) : ofChip;
  const layOver = (earlier: MapRegister[], later: MapRegister[]): void => {
    map = { registers: layerRegisters(earlier, later, { registerBytes: 1, isEdit: false }) };
  };
  // Names taken from source code have no pages, so for a paged chip use only the chip's map.
  if (file.names && !(pagingOfFile(file, saved) && map.registers.length > 0))
    layOver(file.names.registers, map.registers);
  if (file.loadedMap)
    layOver(map.registers, addedToLibrary(effectiveMap(entry, file.loadedMap), entry));
  return map;
}

const layered = new WeakMap<SnapshotChip, { inputs: unknown[]; map: RegisterMap }>();

/**
 * Returns an open file's register map: the names that it holds, its chip's map, and a map file
 * that the user loaded for it.
 */
export function mapOfFile(file: OpenFile, saved: SnapshotChip): RegisterMap {
  const candidates =
    file.chip === undefined
      ? kindsOfFile(file, saved).map(mapOfKind)
      : [mapOfChip(file.chip, entryOfKey(file.chip))];
  const ofChip =
    (file.entry ? undefined : candidates.find(({ registers }) => registers.length > 0)) ??
    candidates[0]!;
  const inputs = [ofChip, file.entry, file.names, file.loadedMap];
  const known = layered.get(saved);
  if (known?.inputs.every((input, index) => input === inputs[index])) return known.map;
  const map = layerMapOfFile(file, saved, ofChip);
  layered.set(saved, { inputs, map });
  return map;
}
