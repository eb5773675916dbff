// Gathers each register's value on the good side, on the bad side and on the chip of the trials.
import { mergeBits } from '../../base/bits';
import { compareBigints } from '../../base/numbers';
import { addressesIn, type RegisterRange } from '../../model/address-ranges';
import type { Chip } from '../../model/chip';
import { entriesCovering, placeOnChip } from '../../model/map/covering';
import type { RegisterMap } from '../../model/map/map';
import { createBlock, findReading, type RegisterBlock } from '../../model/register-block';
import type { Side } from '../compare/diff';
import { reachableSpans, sideOnChip, type LiveReader, type Party } from '../compare/parties';
import { repeatedRegisters, type RepeatedRegisters } from './special-registers';

export interface BisectSubject {
  /** The chip on which the trials are made. It may also be one of the sides. */
  chip: Chip;
  map: RegisterMap;
  /** The chip's default address ranges, which are compared if both sides are live. */
  ranges: RegisterRange[];
  good: Party;
  bad: Party;
}

export interface Sides {
  good: Side;
  bad: Side;
  /** The values that the chip of the trials holds now. */
  held: RegisterBlock;
  /** The addresses to compare, in order. */
  addresses: bigint[];
  repeated: RepeatedRegisters;
}

export type RegisterValues = Record<'good' | 'bad' | 'held', bigint> & { size: number };

/** Reads registers of a chip. Addresses that it does not have are left out. */
export function readAddresses(
  read: LiveReader['read'],
  chip: Chip,
  addresses: Iterable<bigint>,
): Promise<RegisterBlock> {
  const spans = reachableSpans(chip, [...new Set(addresses)].sort(compareBigints));
  return spans.length > 0 ? read(chip, spans) : Promise.resolve(createBlock(0));
}

export async function readSides(subject: BisectSubject, read: LiveReader['read']): Promise<Sides> {
  const { chip, map, ranges } = subject;
  const [goodFile, badFile] = [subject.good, subject.bad].map((party) => sideOnChip(party, chip));
  // What only a bad dump lists is no suspect, but what only a bad sequence writes is one.
  const listing = badFile?.isSequence ? [goodFile, badFile] : [goodFile ?? badFile];
  const listed = listing.flatMap((side) => (side ? [...side.registers.addresses] : []));
  const addresses = listed.length > 0 ? [...new Set(listed)] : addressesIn(ranges);
  const repeated = repeatedRegisters(goodFile?.program ?? [], badFile?.program ?? []);
  const withWholeValues = addresses
    .flatMap((address) => {
      const [entry] = entriesCovering(map, address, placeOnChip(chip));
      return entry?.placement.parts.map((part) => part.address) ?? address;
    })
    .filter((address) => !repeated.ports.has(address));
  const held = await readAddresses(read, chip, withWholeValues);
  async function liveSide(party: Party): Promise<Side> {
    const own = 'chip' in party && party.chip.key !== chip.key ? party.chip : undefined;
    return {
      isLive: true,
      registers: own ? await readAddresses(read, own, withWholeValues) : held,
    };
  }
  return {
    good: goodFile ?? (await liveSide(subject.good)),
    bad: badFile ?? (await liveSide(subject.bad)),
    held,
    repeated,
    addresses: addresses.sort(compareBigints),
  };
}

/**
 * Returns a register's values, or else why it has none, as a clause. Where a side gives no bits, the
 * chip's own stand in: a table that lacks a register leaves it as it is.
 */
export function valuesAt(sides: Sides, address: bigint): RegisterValues | string {
  const held = findReading(sides.held, address);
  if (!held) return 'the chip has no such register';
  if (held.problem)
    return held.problem.skipped ? 'reading it has side effects' : 'it cannot be read';
  const values = { held: held.value, good: held.value, bad: held.value, size: held.size };
  for (const name of ['good', 'bad'] as const) {
    const { registers, knownBits } = sides[name];
    const reading = findReading(registers, address);
    if (!reading) continue;
    if (reading.problem) return `its read failed or was skipped on the ${name} side`;
    const isTooWide = held.size > 0 && reading.value >> BigInt(8 * held.size) > 0n;
    if (isTooWide || (held.size > 0 && reading.size > 0 && reading.size !== held.size))
      return `it has another width on the ${name} side`;
    values[name] = mergeBits(held.value, knownBits?.get(address) ?? -1n, reading.value);
  }
  return values;
}
