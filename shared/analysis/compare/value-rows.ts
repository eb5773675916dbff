import { maskOf } from '../../base/bits';
import { hex } from '../../base/numbers';
import { formatLocation } from '../../model/location';
import { shortName } from '../../model/map/lookup';
import type { MapRegister, RegisterMap } from '../../model/map/map';
import { inferUnit } from '../../model/register-unit';
import { placeIn, sizeOf, type Placement } from '../../model/value-placement';
import type { Diff, Difference } from './diff';
import { describeBits, rowWriter, wholeValue, type Row } from './report';

/** A multi-register value from the register map that is known on both sides and differs. */
interface WholeDifference {
  register: MapRegister;
  size: number;
  a: bigint;
  b: bigint;
  /** The mask of the bits that differ, without noisy bits. */
  bits: bigint;
}

/**
 * The register differences that belong to one value in the register map. A multi-register value has
 * one part for each register that differs, and any other value has a single part.
 */
export interface ValueDifference {
  parts: [Difference, ...Difference[]];
  whole?: WholeDifference;
}

function widePlacements(diff: Diff, map: RegisterMap): Map<bigint, [MapRegister, Placement]> {
  const unit = inferUnit(diff.a.isSequence ? diff.b.registers : diff.a.registers);
  const wide = new Map<bigint, [MapRegister, Placement]>();
  for (const register of map.registers) {
    const placement = placeIn(unit, register);
    // If register map entries overlap, the one that starts nearest to the address wins, as in
    // `entriesCovering`.
    for (const { address } of placement.parts) {
      if (placement.parts.length > 1) wide.set(address, [register, placement]);
      else if (wide.get(address)?.[0].address !== address) wide.delete(address);
    }
  }
  return wide;
}

export function groupByValue(diff: Diff, map: RegisterMap): ValueDifference[] {
  const wide = widePlacements(diff, map);
  const values: ValueDifference[] = [];
  for (const difference of diff.differences) {
    const [register, placement] = wide.get(difference.address) ?? [];
    const [a, b] = [diff.a, diff.b].map((side) => placement && wholeValue(side, placement, -1n));
    if (difference.overwritten || !register || !placement || a === undefined || b === undefined) {
      values.push({ parts: [difference] });
      continue;
    }
    const { shift } = placement.parts.find(({ address }) => address === difference.address)!;
    const bits = difference.bits << shift;
    const open = values.at(-1);
    if (open?.whole?.register === register) {
      open.parts.push(difference);
      open.whole.bits |= bits;
    } else {
      values.push({
        parts: [difference],
        whole: { register, size: sizeOf(placement), a, b, bits },
      });
    }
  }
  return values;
}

/** Describes changed bits that have no name: a single one in full, and several as a mask. */
function describeMask(from: bigint, changed: bigint): string[] {
  const each = describeBits(from, changed);
  return each.length > 1 ? [`bits ${hex(changed)}`] : each;
}

/** Like `rowWriter`, but for the window: a multi-register value is one row, and bits are a mask. */
export function valueRowWriter(
  diff: Diff,
  map: RegisterMap,
  addressBytes?: number,
): (value: ValueDifference) => Row {
  const rowOf = rowWriter(diff, map, { addressBytes, describeUnnamed: describeMask });
  const namedPartOf = rowWriter(diff, map, { describeUnnamed: () => [] });
  return ({ parts, whole }) => {
    if (!whole) return rowOf(parts[0]);
    const { register, size, a, b, bits } = whole;
    const named = parts.flatMap((part) => namedPartOf(part).changes);
    const inFields = register.fields.reduce((mask, field) => mask | maskOf(field), 0n);
    const unnamed = register.fields.length > 0 ? describeMask(a, bits & ~inFields) : [];
    return {
      address: formatLocation(register.address, addressBytes),
      name: shortName(register.name),
      a: hex(a, size),
      b: hex(b, size),
      changes: [...new Set(named), ...unnamed],
    };
  };
}

/**
 * Returns the diff with each multi-register value counted as one difference, so that the summary
 * agrees with the rows.
 */
export function countingValues(diff: Diff, values: readonly ValueDifference[]): Diff {
  const different = values.filter(({ parts }) => parts[0].kind === 'different').length;
  return { ...diff, counts: { ...diff.counts, different } };
}
