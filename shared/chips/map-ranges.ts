import { attempt } from '../base/failure';
import { rangeAt, resolveSpans } from '../model/address-layout';
import { findRange, type RegisterRange } from '../model/address-ranges';
import type { Chip } from '../model/chip';
import type { RegisterMap } from '../model/map/map';
import { placeValue } from '../model/value-placement';
import { addedToLibrary } from './effective-map';

function addMapToRanges(chip: Chip, map: RegisterMap): RegisterRange[] {
  const { ranges, reach } = chip.layout;
  // Skip the registers from the chip library. The default address ranges already include them, and
  // ranges that the user has narrowed should not get them back.
  const outside = addedToLibrary(map, chip.entry).flatMap((register) => {
    const placed = attempt(() => placeValue(chip, register).parts);
    const parts = placed.ok
      ? placed.value
      : [register].filter(({ address }) => attempt(() => rangeAt(reach, address)).ok);
    return parts
      .filter(({ address }) => !findRange(ranges, address))
      .map(({ address }) => ({ first: address, last: address }));
  });
  return outside.length > 0 ? resolveSpans(reach, [...ranges, ...outside]) : ranges;
}

const knownRanges = new WeakMap<Chip, { map: RegisterMap; ranges: RegisterRange[] }>();

/** Returns a chip's ranges, extended with any registers of the user's map that lie outside them. */
export function rangesWithMap(chip: Chip, map: RegisterMap): RegisterRange[] {
  const known = knownRanges.get(chip);
  if (known?.map === map) return known.ranges;
  const ranges = addMapToRanges(chip, map);
  knownRanges.set(chip, { map, ranges });
  return ranges;
}
