import { findRange } from '@shared/model/address-ranges';
import { entriesCovering, type Covering } from '@shared/model/map/covering';
import { namedValue, type NamedValue } from '@shared/model/map/lookup';
import {
  placeIn,
  placeValue,
  sizeOf,
  type Placement,
  type ValueRef,
} from '@shared/model/value-placement';
import { addressText } from './address-text';
import type { Cell, Cells } from './cells/cell';
import { selectionOf } from './selection';
import type { Source } from './source';

export function placementIn({ chip, ranges, cells }: Source, ref: ValueRef): Placement {
  if (chip) return placeValue(chip, ref);
  const size = cells.get(ref.address)?.size || cells.widestSize;
  return placeIn({ size, step: ranges[0]?.step ?? 1 }, ref);
}

export function entriesAt(source: Source, address: bigint): Covering[] {
  return entriesCovering(source.map, address, (register) => placementIn(source, register));
}

/** Returns the register map's entry that covers an address, or else the bare register there. */
export function valueAt(source: Source, address: bigint): NamedValue {
  const [entry] = entriesAt(source, address);
  return entry
    ? namedValue(entry.register)
    : { label: addressText(source, address), ref: { address } };
}

/**
 * Extends `addresses` with the other registers of each multi-register value in the register map, so
 * that every such value is read in one go.
 */
export function withWholeValues(source: Source, addresses: bigint[]): bigint[] {
  const parts = addresses
    .flatMap((address) => entriesAt(source, address))
    .flatMap(({ placement }) => placement.parts.map(({ address }) => address));
  return [...new Set([...addresses, ...parts.filter((part) => findRange(source.ranges, part))])];
}

export function selectedValue(source: Source): NamedValue {
  return valueAt(source, selectionOf(source).cursor);
}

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
  // Registers read at different times may form a value that the chip never held, so mark it stale.
  const outdated = parts.some((part) => part.outdated === true || part.readAt !== readAt);
  const changes = parts.flatMap((part) => part.changedAt ?? []);
  return {
    size,
    value,
    seen: (parts.find(({ seen }) => seen?.kind === 'write') ?? parts.find(({ seen }) => seen))
      ?.seen,
    readAt,
    outdated,
    torn: parts.some((part) => part.torn),
    changedAt: changes.length > 0 ? Math.max(...changes) : undefined,
  };
}
