import { attempt } from '../../base/failure';
import { compareBigints } from '../../base/numbers';
import { CHIP_ID } from '../../chips/entry/chip-id';
import { parseRegisters } from '../../chips/entry/generated-facts';
import type { LibraryEntry } from '../../chips/library-entry';
import { parseSource } from '../../formats/c/source';
import { readMap } from '../../formats/maps/read-map';
import { rangeAt } from '../../model/address-layout';
import type { RegisterRange } from '../../model/address-ranges';
import { onPage, type Location } from '../../model/location';
import { shortName } from '../../model/map/lookup';
import type { MapRegister } from '../../model/map/map';
import { toChipLocation, isSelector } from '../../model/paging';
import { placeIn } from '../../model/value-placement';
import type { Correction } from './correction';
import { joinParts } from './join-parts';

/**
 * Matches a register name that is only an address, such as 3A or FE. Such a name adds nothing, and
 * would shadow a number that the user types.
 */
const IS_ONLY_ADDRESS = /^(\d|F[\dA-F]$)/;

/** Extracts the registers from a driver's C source. The driver's comments are not copied. */
export function readRegisters(text: string): MapRegister[] {
  const read = attempt(() => readMap(text).map.registers);
  return (read.ok ? read.value : []).map(({ name, address, size, byteOrder, fields }) => ({
    name,
    address,
    size,
    byteOrder,
    fields: fields.map(({ name: field, msb, lsb, values }) => ({ name: field, msb, lsb, values })),
  }));
}

function pageFinder(
  text: string,
  { pages = [], pagesFrom = {} }: Correction,
): (name: string) => number[] {
  const lines = new Map(parseSource(text).defines.map(({ name, line }) => [name, line]));
  const starts = Object.entries(pagesFrom).sort(([a], [b]) => lines.get(b)! - lines.get(a)!);
  return (name: string): number[] => {
    const byName = pages.find(([pattern]) => pattern.test(name))?.[1];
    const byPlace = starts.find(([start]) => lines.get(start)! <= lines.get(name)!)?.[1];
    return [byName ?? byPlace ?? []].flat();
  };
}

function placeOnPages(
  registers: MapRegister[],
  text: string,
  { paging }: LibraryEntry,
  correction: Correction,
): MapRegister[] {
  if (!paging) return registers;
  const pagesOf = pageFinder(text, correction);
  return registers.flatMap((register) => {
    const { name, address } = register;
    if (isSelector(paging, address) && address <= 0xffn) return [register];
    const pages = correction.pageInHighByte ? [Number(address >> 8n)] : pagesOf(name);
    if (pages.length === 0) return [register];
    return pages.map((page) => ({
      ...register,
      name: pages.length > 1 ? `${name}_${page}` : name,
      address: toChipLocation(paging, onPage(page, address & 0xffn)),
    }));
  });
}

function addressesOf(register: MapRegister, reach: readonly RegisterRange[]): Location[] {
  const { parts } = placeIn(rangeAt(reach, register.address), register);
  return parts.map(({ address }) => address);
}

/**
 * Widens a named value to at least one chip register, and keeps its byte order only if it spans
 * several. Returns nothing if its address is outside `reach`.
 */
function fitToChip(register: MapRegister, reach: readonly RegisterRange[]): MapRegister[] {
  const range = attempt(() => rangeAt(reach, register.address));
  if (!range.ok) return [];
  const size = Math.max(register.size, range.value.size);
  const byteOrder = size > range.value.size ? register.byteOrder : undefined;
  return [{ ...register, size, byteOrder }];
}

function resized(
  registers: MapRegister[],
  { name, i2c }: LibraryEntry,
  { sizes = {} }: Correction,
): MapRegister[] {
  const byteOrder = i2c?.byteOrder === 'little' ? 'little' : undefined;
  return Object.entries(sizes).reduce((list, [pattern, size]) => {
    const isMeant = (each: MapRegister): boolean =>
      new RegExp(`^(${pattern})$`).test(shortName(each.name));
    if (!list.some(isMeant)) throw new Error(`${name} has no register ${pattern} to correct`);
    return list.map((each) => (isMeant(each) ? { ...each, size, byteOrder } : each));
  }, registers);
}

function sifted(
  registers: MapRegister[],
  { prefix, only, drop, dropFields }: Correction,
): MapRegister[] {
  return registers
    .filter(({ name }) => (only?.test(name) ?? true) && !drop?.test(name))
    .map(({ name, fields, ...register }) => ({
      ...register,
      name: prefix ? name.replace(prefix, '') : name,
      fields: fields.filter((field) => !dropFields?.test(`${name}.${field.name}`)),
    }))
    .filter(({ name }) => !IS_ONLY_ADDRESS.test(shortName(name)));
}

/** Returns the named registers found in a driver's C source, with `correction` applied. */
export function correctedMap(
  text: string,
  entry: LibraryEntry,
  reach: readonly RegisterRange[],
  correction: Correction,
): MapRegister[] {
  const placed = placeOnPages(readRegisters(text), text, entry, correction);
  const named = sifted(placed, correction).sort((a, b) => compareBigints(a.address, b.address));
  const sized = resized(named, entry, correction);
  const whole = correction.joinsParts ? joinParts(sized) : sized;

  const added = parseRegisters(correction.add?.split('\n'));
  const { id, writtenRegisters } = entry;
  const written = writtenRegisters.filter(({ name }) => !(name === CHIP_ID && id?.isResetValue));
  const better = [...written, ...added];
  const taken = new Set(better.flatMap((register) => addressesOf(register, reach)));
  const takenNames = new Set([...writtenRegisters, ...added].map(({ name }) => shortName(name)));
  const kept = whole
    .flatMap((register) => fitToChip(register, reach))
    .filter((register) => !addressesOf(register, reach).some((address) => taken.has(address)))
    .filter(({ name }) => !takenNames.has(shortName(name)));
  return [...kept, ...added].sort((a, b) => compareBigints(a.address, b.address));
}
