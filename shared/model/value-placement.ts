import { fitsBits, formatBits, widthOf, type BitRange, type ByteOrder } from '../base/bits';
import { refusal } from '../base/failure';
import { hex } from '../base/numbers';
import { rangeAt, usualSize } from './address-layout';
import { findSpan } from './address-ranges';
import { formatLocationOn } from './address-spelling';
import type { Chip } from './chip';
import type { Reading } from './reading';
import type { Unit } from './register-unit';

/** Refers to a value in a chip: one register, several consecutive registers, or a bit range. */
export interface ValueRef {
  address: bigint;
  /** The value's width in bytes. Unset to mean one register, whatever its width. */
  size?: number;
  byteOrder?: ByteOrder;
  bits?: BitRange;
}

/** The registers that hold a value. */
export interface Placement {
  /** The registers in address order. `shift` is the position of each one's bit 0 in the value. */
  parts: { address: bigint; shift: bigint }[];
  /** The width of each register in bytes, or 0 for a single register of unknown width. */
  partSize: number;
}

export function placeIn(unit: Unit, { address, size = 0, byteOrder }: ValueRef): Placement {
  const length = unit.size > 0 ? Math.max(Math.ceil(size / unit.size), 1) : 1;
  const parts = Array.from({ length }, (_, index) => ({
    address: address + BigInt(index * unit.step),
    shift: BigInt((byteOrder === 'little' ? index : length - 1 - index) * unit.size * 8),
  }));
  return { parts, partSize: unit.size };
}

/**
 * Works out which of a chip's registers hold a value. Throws a refusal if the value is outside the
 * chip's addresses or does not fit its register widths.
 */
export function placeValue(chip: Chip, ref: ValueRef): Placement {
  const { layout, kind } = chip;
  const range = rangeAt(layout.reach, ref.address);
  if (range.size === 0 && (ref.size ?? 0) > usualSize(kind)) {
    throw refusal(
      `The value at ${formatLocationOn(chip, ref.address)} may lie in one register or in several, since their width is unknown`,
      'Give the register width.',
      'giveWidth',
    );
  }
  const placement = placeIn(range, ref);
  const uniform = placement.parts.every(
    ({ address }) => rangeAt(layout.reach, address).size === range.size,
  );
  if (!uniform || sizeOf(placement) > 8) {
    throw refusal(
      `The value at ${formatLocationOn(chip, ref.address)} does not fit this chip's register widths`,
    );
  }
  checkBitsExist(chip, ref, sizeOf(placement));
  return placement;
}

/** Returns the addresses of the registers that hold a value. */
export function addressesOf(chip: Chip, ref: ValueRef): bigint[] {
  return placeValue(chip, ref).parts.map(({ address }) => address);
}

function checkBitsExist(chip: Chip, { address, bits }: ValueRef, size: number): void {
  if (bits && size > 0 && bits.msb >= size * 8) {
    throw refusal(
      `The ${size * 8}-bit register at ${formatLocationOn(chip, address)} has no bits ${formatBits(bits)}`,
    );
  }
}

export function sizeOf({ parts, partSize }: Placement): number {
  return parts.length * partSize;
}

/** Splits a value or a mask into the part that belongs to each register of the placement. */
export function splitAmong(
  { parts, partSize }: Placement,
  whole: bigint,
): [address: bigint, share: bigint][] {
  return parts.map(({ address, shift }) => [
    address,
    BigInt.asUintN(partSize * 8 || 64, whole >> shift),
  ]);
}

/** Joins the readings of a value's registers into one. If any has a problem, so has the result. */
export function joinReadings(placement: Placement, readings: readonly Reading[]): Reading {
  if (readings.length === 1) return readings[0]!;
  const whole = { address: placement.parts[0]!.address, size: sizeOf(placement) };
  let value = 0n;
  for (const [index, reading] of readings.entries()) {
    if (reading.problem) return { ...whole, problem: reading.problem };
    value |= reading.value << placement.parts[index]!.shift;
  }
  return readings.some(({ torn }) => torn) ? { ...whole, value, torn: true } : { ...whole, value };
}

/** Returns the side effect of reading a value, as a clause, or undefined if none is known. */
export function readEffectOf({ layout }: Chip, { parts }: Placement): string | undefined {
  return parts.map(({ address }) => findSpan(layout.readHazards, address)?.reason).find(Boolean);
}

/**
 * Checks a write against the chip's layout, and returns the registers that it goes to. Throws a
 * refusal if it cannot be made as asked. `seenSize` is the register width that an earlier read
 * reported, and is used if the layout has none.
 */
export function checkWrite(
  chip: Chip,
  ref: ValueRef,
  value: bigint,
  { seenSize = 0, inSequence = false } = {},
): Placement {
  const { parts, partSize } = placeValue(chip, ref);
  const knownSize = partSize || seenSize;
  const placement = { parts, partSize: knownSize || usualSize(chip.kind) };
  for (const { address } of parts) {
    const hazard = findSpan(chip.layout.writeHazards, address);
    const isOwnPageWrite = hazard?.selectsPage && inSequence && parts.length === 1;
    if (hazard && !isOwnPageWrite)
      throw refusal(`${formatLocationOn(chip, address)} cannot be written: ${hazard.reason}`);
  }
  checkBitsExist(chip, ref, sizeOf(placement));
  const width = ref.bits ? widthOf(ref.bits) : sizeOf(placement) * 8;
  if (!fitsBits(value, width)) {
    throw refusal(
      `${hex(value)} is too wide for the ${width}-bit ${ref.bits ? 'field' : 'register'} at ${formatLocationOn(chip, ref.address)}`,
      knownSize || ref.bits
        ? `The largest value is ${hex(2n ** BigInt(width) - 1n)}.`
        : 'If the register is wider, give its width.',
      knownSize || ref.bits ? undefined : 'giveWidth',
    );
  }
  return placement;
}
