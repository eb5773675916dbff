import { attempt } from '@shared/base/failure';
import type { Place } from '@shared/formats/settings/workspace';
import { rangeAt, resolveSpans } from '@shared/model/address-layout';
import { findRange, type RegisterRange } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import type { Card } from '@shared/model/inventory';
import type { RegisterMap } from '@shared/model/map/map';
import type { SnapshotChip } from '@shared/model/snapshot';
import { placeValue } from '@shared/model/value-placement';
import type { Cells } from './cells/cell';
import type { OpenFile } from './open-files';

/** Registers to browse: a live chip, or one chip of a file. */
export interface Source {
  id: string;
  place: Place;
  name: string;
  ranges: RegisterRange[];
  cells: Cells;
  map: RegisterMap;
  chip?: Chip;
  /** Unset while a live chip is gone. */
  card?: Card;
  file?: OpenFile;
  saved?: SnapshotChip;
}

export type LiveSource = Source & { chip: Chip };

function addMapToRanges(chip: Chip, { registers }: RegisterMap): RegisterRange[] {
  const { ranges, reach } = chip.layout;
  const outside = registers.flatMap((register) => {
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

/** A chip's ranges, and the registers of its map that lie outside them. */
export function rangesWithMap(chip: Chip, map: RegisterMap): RegisterRange[] {
  const known = knownRanges.get(chip);
  if (known?.map === map) return known.ranges;
  const ranges = addMapToRanges(chip, map);
  knownRanges.set(chip, { map, ranges });
  return ranges;
}
