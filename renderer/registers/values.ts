import { attempt } from '@shared/failure';
import { rangeAt, resolveSpans } from '@shared/layout';
import { namedValue, registersNear, type NamedValue } from '@shared/maps/lookup';
import type { RegisterMap } from '@shared/maps/map';
import type { Chip } from '@shared/model';
import { hex } from '@shared/numbers';
import type { RegisterRange } from '@shared/profiles/profile';
import { findSpan } from '@shared/ranges';
import { placeIn, placeValue, sizeOf, type Placement, type ValueRef } from '@shared/values';
import { selectionOf } from '../grid/store';
import type { Cell, Cells } from './cell';
import type { Source } from './source';

export function placementIn({ chip, ranges, cells }: Source, ref: ValueRef): Placement {
  if (chip) return placeValue(chip, ref);
  const size = cells.get(ref.address)?.size || cells.widestSize;
  return placeIn({ size, step: rangeAt(ranges, ref.address).step }, ref);
}

/** The named value that a register is part of, or else the register alone. */
export function valueAt(source: Source, address: bigint): NamedValue {
  const register = registersNear(source.map, address).find((each) => {
    const placed = attempt(() => placementIn(source, each));
    return placed.ok
      ? placed.value.parts.some((part) => part.address === address)
      : each.address === address;
  });
  return register ? namedValue(register) : { label: hex(address), ref: { address } };
}

export function selectedValue(source: Source): NamedValue {
  return valueAt(source, selectionOf(source).cursor);
}

/** Parts that were read further apart than this may never have been one value. */
const SAME_MOMENT_MS = 500;

export function joinCells(cells: Cells, placement: Placement): Cell | undefined {
  const found = placement.parts.map(({ address }) => cells.get(address));
  if (found.length === 1) return found[0];
  const size = sizeOf(placement);
  const problem = found.find((cell) => cell?.problem)?.problem;
  if (problem) return { size, problem };
  const parts = found.filter((cell) => cell !== undefined);
  if (parts.length < found.length) return undefined;
  const value = parts.reduce(
    (sum, part, index) => sum | (part.value! << placement.parts[index]!.shift),
    0n,
  );
  const times = parts.flatMap((part) => part.readAt ?? []);
  if (times.length === 0) return { size, value };
  const readAt = Math.min(...times);
  const outdated =
    parts.some((part) => part.outdated) || Math.max(...times) - readAt > SAME_MOMENT_MS;
  const changes = parts.flatMap((part) => part.changedAt ?? []);
  return {
    size,
    value,
    lastKnown: value,
    readAt,
    outdated,
    changedAt: changes.length > 0 ? Math.max(...changes) : undefined,
  };
}

/** A chip's ranges, and the registers of its map that lie outside them. */
export function rangesWithMap(chip: Chip, { registers }: RegisterMap): RegisterRange[] {
  const { ranges, reach } = chip.layout;
  const outside = registers.flatMap((register) => {
    const placed = attempt(() => placeValue(chip, register).parts);
    const parts = placed.ok
      ? placed.value
      : [register].filter(({ address }) => attempt(() => rangeAt(reach, address)).ok);
    return parts
      .filter(({ address }) => !findSpan(ranges, address))
      .map(({ address }) => ({ first: address, last: address }));
  });
  return outside.length > 0 ? resolveSpans(reach, [...ranges, ...outside]) : ranges;
}
