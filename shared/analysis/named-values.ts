// Decodes saved register values into the names and fields of a register map.
import type { Location } from '../model/location';
import { entriesCovering } from '../model/map/covering';
import { fieldText } from '../model/map/decode';
import type { MapRegister, RegisterMap } from '../model/map/map';
import type { Reading } from '../model/reading';
import { findReading, readings, type RegisterBlock } from '../model/register-block';
import { inferUnit } from '../model/register-unit';
import { joinReadings, placeIn, type Placement, type ValueRef } from '../model/value-placement';
import { maskOf } from '../base/bits';
import type { FinalValues } from '../model/final-values';

export interface NamedReading {
  /** A whole value of the map, or else one register. */
  reading: Reading;
  /** Empty if the map does not name the address. A part of a value has its bits after the name. */
  name: string;
  /** Each field as `NAME=VALUE`, or the value in decimal if it has no fields. */
  meaning: string[];
  note?: string;
}

/** `known` is the mask of the bits that the file gives. Fields outside it are left out. */
function meaningOf(
  { fields }: MapRegister,
  value: bigint,
  known: bigint,
  isWhole: boolean,
): string[] {
  if (fields.length === 0) return isWhole ? [value.toString()] : [];
  return fields
    .filter((field) => (maskOf(field) & ~known) === 0n)
    .map((field) => `${field.name}=${fieldText(field, value)}`);
}

function partsOf(block: RegisterBlock, { parts }: Placement): Reading[] {
  return parts.flatMap(({ address }) => findReading(block, address) ?? []);
}

/** Lists every value in address order. A value that spans registers is joined if all are there. */
export function nameValues(
  { registers: block, knownBits }: FinalValues,
  map: RegisterMap,
): NamedReading[] {
  const { size, step } = inferUnit(block);
  const place = (ref: ValueRef): Placement => placeIn({ size, step }, ref);
  const joined = new Set<Location>();
  return [...readings(block)].flatMap((reading): NamedReading[] => {
    if (joined.has(reading.address)) return [];
    const [covering] = entriesCovering(map, reading.address, place);
    if (!covering) return [{ reading, name: '', meaning: [] }];
    const { register, placement, shift } = covering;
    const { name, note } = register;
    const parts = partsOf(block, placement);
    const isWhole =
      parts.length === placement.parts.length &&
      (reading.size > 0 || register.size === 1) &&
      parts.every(
        (part) => !part.problem && part.size === reading.size && !knownBits.has(part.address),
      );
    if (isWhole) {
      const whole = joinReadings(placement, parts);
      for (const { address } of parts) joined.add(address);
      return [
        { reading: whole, name, note, meaning: meaningOf(register, whole.value!, -1n, true) },
      ];
    }
    const bits = reading.size * 8;
    const range = placement.parts.length > 1 ? `[${Number(shift) + bits - 1}:${shift}]` : '';
    const known = knownBits.get(reading.address) ?? BigInt.asUintN(bits, -1n);
    const meaning = reading.problem
      ? []
      : meaningOf(register, reading.value << shift, known << shift, false);
    return [{ reading, name: name + range, note, meaning }];
  });
}
