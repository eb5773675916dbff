import { attempt } from '../../base/failure';
import { compareBigints, partitionPoint } from '../../base/numbers';
import type { Chip } from '../chip';
import { placeValue, type Placement, type ValueRef } from '../value-placement';
import type { MapRegister, RegisterMap } from './map';

/** Where an entry lies, on a chip or in a file. It may throw if the entry does not fit there. */
export type PlaceEntry = (entry: ValueRef) => Placement;

export interface Covering {
  register: MapRegister;
  placement: Placement;
  /** Where the lowest bit of the covered register lies in the entry's value. */
  shift: bigint;
}

/** The farthest that the last register of a value can be from its first. */
const LONGEST_VALUE = 32n;

export function placeOnChip(chip: Chip): PlaceEntry {
  return (register) => placeValue(chip, register);
}

function placeOrFirstRegister(register: MapRegister, place: PlaceEntry): Placement {
  const placed = attempt(() => place(register));
  return placed.ok
    ? placed.value
    : { parts: [{ address: register.address, shift: 0n }], partSize: 0 };
}

/** The entries that a register is part of, the nearest first. */
export function entriesCovering(
  { registers }: RegisterMap,
  address: bigint,
  place: PlaceEntry,
): Covering[] {
  const end = partitionPoint(registers.length, (index) => registers[index]!.address > address);
  const start = partitionPoint(end, (index) => registers[index]!.address > address - LONGEST_VALUE);
  return registers
    .slice(start, end)
    .sort((a, b) => compareBigints(b.address, a.address))
    .flatMap((register) => {
      const placement = placeOrFirstRegister(register, place);
      const part = placement.parts.find((each) => each.address === address);
      return part ? [{ register, placement, shift: part.shift }] : [];
    });
}
