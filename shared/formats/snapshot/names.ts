// The names that a snapshot carries, so that it reads the same on a colleague's machine.
import { compareBigints } from '../../base/numbers';
import { addedToLibrary, effectiveMap } from '../../chips/effective-map';
import { ownFile } from '../../chips/library';
import { fromFileRegister, toFileRegister } from '../../model/map/file-register';
import type { RegisterMap } from '../../model/map/map';
import type { SnapshotChip } from '../../model/snapshot';

/** Adds to a saved chip the part of its effective map that the built-in library lacks. */
export function withNames(saved: SnapshotChip, map: RegisterMap): SnapshotChip {
  const registers = ownFile(saved.chip) ? map.registers : addedToLibrary(map, saved.chip);
  if (registers.length === 0 || saved.registers.addresses.length === 0) return saved;
  return { ...saved, names: registers.map(toFileRegister) };
}

/**
 * Builds the register map of a saved chip. Each layer overrides the one before: the library's
 * `entry`, the names in the snapshot, and what the user's `map` adds to that entry.
 */
export function mapOfSaved(
  { names }: Pick<SnapshotChip, 'names'>,
  entry: string | undefined,
  map: RegisterMap,
): RegisterMap {
  if (!names) return map;
  const registers = names
    .map(fromFileRegister)
    .sort((a, b) => compareBigints(a.address, b.address));
  return effectiveMap(entry, { registers }, addedToLibrary(map, entry));
}
