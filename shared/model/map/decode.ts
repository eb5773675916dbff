import { extractBits, formatBits, maskOf, widthOf } from '../../base/bits';
import type { Placement, ValueRef } from '../value-placement';
import { entriesCovering, type Covering, type PlaceEntry } from './covering';
import { meaningOf, shortName } from './lookup';
import type { Field, MapRegister, RegisterMap } from './map';

/** A field's value by its name, or else in decimal. `value` is the whole register's. */
export function fieldText(field: Field, value: bigint): string {
  const own = extractBits(value, field);
  return meaningOf(field, own) ?? own.toString();
}

/** A value by its fields, such as `STREAM FORMAT=RGB`. One-bit fields appear only when set. */
export function decodeFields({ fields }: MapRegister, value: bigint): string {
  return fields
    .flatMap((field) => {
      const own = extractBits(value, field);
      const isFlag = widthOf(field) === 1 && meaningOf(field, own) === undefined;
      if (isFlag) return own ? [field.name] : [];
      return [`${field.name}=${fieldText(field, value)}`];
    })
    .join(' ');
}

export interface Written {
  ref: ValueRef;
  value: bigint;
  /** Only these bits are written. */
  mask?: bigint;
}

/** What a write puts into one entry of a map, and which of the entry's bits that is. */
function shareOf(
  { register, placement }: Covering,
  written: Placement,
  { value, mask = -1n }: Written,
): { value: bigint; known: bigint; all: bigint } {
  const partBits = (placement.partSize || register.size) * 8;
  const share = { value: 0n, known: 0n, all: 0n };
  for (const { address, shift } of placement.parts) {
    share.all |= BigInt.asUintN(partBits, -1n) << shift;
    const from = written.parts.find((part) => part.address === address)?.shift;
    if (from === undefined) continue;
    share.value |= BigInt.asUintN(partBits, value >> from) << shift;
    share.known |= BigInt.asUintN(partBits, mask >> from) << shift;
  }
  return share;
}

/** Such as `[15:8]`, if the bits are next to each other. */
function describeBits(mask: bigint): string {
  const digits = mask.toString(2);
  const [, ones, zeros] = /^(1+)(0*)$/.exec(digits) ?? [];
  return ones ? formatBits({ msb: digits.length - 1, lsb: zeros!.length }) : '';
}

/** The names that a write touches, and what it sets. A field that it only partly sets has no value. */
export function decodeWrite(
  map: RegisterMap,
  place: PlaceEntry,
  write: Written,
): { name: string; meaning: string; register?: MapRegister } {
  const written = place(write.ref);
  const entries = new Map<MapRegister, Covering>();
  for (const { address } of written.parts) {
    const [entry] = entriesCovering(map, address, place);
    if (entry) entries.set(entry.register, entry);
  }
  const names: string[] = [];
  const meanings: string[] = [];
  for (const [register, entry] of entries) {
    const { value, known, all } = shareOf(entry, written, write);
    names.push(shortName(register.name) + (known === all ? '' : describeBits(known)));
    const fields = register.fields.filter((field) => (maskOf(field) & ~known) === 0n);
    meanings.push(...fields.map((field) => `${field.name}=${fieldText(field, value)}`));
    if (register.fields.length === 0 && known === all) meanings.push(value.toString());
  }
  return { name: names.join(', '), meaning: meanings.join(' '), register: [...entries.keys()][0] };
}
