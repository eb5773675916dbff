import { compareBigints } from '../base/numbers';
import { addressOf, hasPage } from '../model/location';
import { layerRegisters } from '../model/map/layers';
import { shortName } from '../model/map/lookup';
import type { MapRegister, RegisterMap } from '../model/map/map';
import { toChipLocation, toPagedLocation } from '../model/paging';
import { findEntry } from './library';
import type { LibraryEntry } from './library-entry';

/**
 * Adds page numbers to the registers of a user's map file. A driver's source code gives no pages,
 * so each is taken from the chip library's register with the same name and address.
 */
function onTheirPages(registers: readonly MapRegister[], entry: LibraryEntry): MapRegister[] {
  const { paging } = entry;
  const known = new Map(entry.map.registers.map(({ name, address }) => [shortName(name), address]));
  const placed = registers.map((register) => {
    const own = toChipLocation(paging, register.address);
    const builtIn = known.get(shortName(register.name));
    const lacksPage = !hasPage(register.address) && builtIn !== undefined;
    const isSame = lacksPage && addressOf(toPagedLocation(paging, builtIn)) === (own & 0xffn);
    return { ...register, address: isSame ? builtIn : own };
  });
  return placed.sort((a, b) => compareBigints(a.address, b.address));
}

/**
 * Builds a chip's register map from three layers, each of which overrides the one before: the
 * library's map, the user's map file, and the user's edits.
 */
export function effectiveMap(
  chipName: string | undefined,
  loaded?: RegisterMap,
  edits: readonly MapRegister[] = [],
): RegisterMap {
  const entry = findEntry(chipName);
  const builtIn = entry?.map.registers.length ? entry.map : undefined;
  const registerBytes = builtIn ? Math.min(...builtIn.registers.map(({ size }) => size)) : 1;
  let map = loaded ?? builtIn ?? { registers: [] };
  if (loaded && entry?.paging) map = { ...map, registers: onTheirPages(map.registers, entry) };
  const layOver = (earlier: RegisterMap, later: readonly MapRegister[], isEdit: boolean): void => {
    const registers = layerRegisters(earlier.registers, later, { registerBytes, isEdit });
    map = { ...map, registers };
  };
  if (loaded && builtIn) layOver(builtIn, map.registers, false);
  if (edits.length > 0) layOver(map, edits, true);
  return map;
}

/** Returns the registers of an effective map that come from the user's map file or edits. */
export function addedToLibrary(
  { registers }: RegisterMap,
  chipName: string | undefined,
): MapRegister[] {
  const inLibrary = new Set(findEntry(chipName)?.map.registers);
  return registers.filter((register) => !inLibrary.has(register));
}
