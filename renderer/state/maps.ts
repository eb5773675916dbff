import { create } from 'zustand';
import { effectiveMap } from '@shared/chips/effective-map';
import { fromMapFile } from '@shared/formats/maps/json/map-file';
import { driverOfKey, firstWord } from '@shared/model/find-chip';
import type { MapRegister, RegisterMap } from '@shared/model/map/map';
import { hostSettings } from './host';

interface MapStore {
  /** By path. */
  files: Record<string, RegisterMap | undefined>;
  showNames: boolean;
  query: string;
}

export const useMaps = create<MapStore>(() => ({ files: {}, showNames: false, query: '' }));

export function receiveMap({ path, map }: { path: string; map: RegisterMap }): void {
  useMaps.setState(({ files }) => ({ files: { ...files, [path]: map } }));
}

export function editsOf(chipKey: string): MapRegister[] {
  const edits = hostSettings()?.maps[chipKey]?.edits;
  return edits ? fromMapFile(edits).registers : [];
}

export function mapPathOf(chipKey: string): string | undefined {
  return hostSettings()?.maps[chipKey]?.path;
}

const made = new Map<string, { loaded?: RegisterMap; edits: string; map: RegisterMap }>();

/** The same object for as long as nothing about the chip's map changes. */
export function mapOfChip(chipKey: string, name: string): RegisterMap {
  const loaded = useMaps.getState().files[mapPathOf(chipKey) ?? ''];
  const edits = JSON.stringify(hostSettings()?.maps[chipKey]?.edits ?? null);
  const known = made.get(chipKey);
  if (known && known.loaded === loaded && known.edits === edits) return known.map;
  const map = effectiveMap(name, loaded, editsOf(chipKey));
  made.set(chipKey, { loaded, edits, map });
  return map;
}

/** A chip in a file borrows the map of a chip with the same driver. */
export function mapOfSavedChip(name: string): RegisterMap {
  const key = Object.keys(hostSettings()?.maps ?? {}).find(
    (each) => driverOfKey(each) === firstWord(name),
  );
  return mapOfChip(key ?? `saved ${name}`, name);
}
