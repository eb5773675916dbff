import { refusal } from './failure';
import { quote } from './text';

export function fitsBits(value: bigint, width: number): boolean {
  return value >= 0n && value >> BigInt(width) === 0n;
}

export function isBitSet(value: bigint, bit: number): boolean {
  return ((value >> BigInt(bit)) & 1n) === 1n;
}

/** Returns the numbers of the bits that are set, lowest first. */
export function setBitsOf(value: bigint): number[] {
  const { length } = value.toString(2);
  return Array.from({ length }, (_, bit) => bit).filter((bit) => isBitSet(value, bit));
}

export function isOneBit(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

/** The mask of the bits that are not the same in all of `values`. */
export function differingBits(values: readonly bigint[]): bigint {
  return values.reduce((bits, value) => bits | (value ^ values[0]!), 0n);
}

export function toggleBit(value: bigint, bit: number): bigint {
  return value ^ (1n << BigInt(bit));
}

/** Returns the low `size` bytes of a value, in the given byte order. */
export function valueToBytes(value: bigint, size: number, order: ByteOrder): number[] {
  const bytes = Array.from({ length: size }, (_, index) =>
    Number((value >> BigInt(index * 8)) & 0xffn),
  );
  return order === 'big' ? bytes.reverse() : bytes;
}

export function bytesToValue(bytes: ArrayLike<number>, order: ByteOrder): bigint {
  let value = 0n;
  for (let index = 0; index < bytes.length; index++) {
    value = (value << 8n) | BigInt(bytes[order === 'big' ? index : bytes.length - 1 - index]!);
  }
  return value;
}

export function widthOf({ msb, lsb }: BitRange): number {
  return msb - lsb + 1;
}

export function maskOf(bits: BitRange): bigint {
  return ((1n << BigInt(widthOf(bits))) - 1n) << BigInt(bits.lsb);
}

/** Returns the bits in the range, shifted down to bit 0. With no range, returns the whole value. */
export function extractBits(value: bigint, bits: BitRange | undefined): bigint {
  return bits ? (value & maskOf(bits)) >> BigInt(bits.lsb) : value;
}

/**
 * Returns the value to write so that only the masked bits change. Write-1-to-clear bits outside the
 * mask become 0, since writing back the 1 that was read would clear them.
 */
export function mergeBits(
  current: bigint,
  mask: bigint,
  shifted: bigint,
  write1Clears = 0n,
): bigint {
  return (current & ~mask & ~write1Clears) | (shifted & mask);
}

export function formatBits({ msb, lsb }: BitRange): string {
  return msb === lsb ? `[${msb}]` : `[${msb}:${lsb}]`;
}

/** Parses `7:4` or `3`, with or without brackets. */
export function parseBits(text: string): BitRange {
  const [, high, low = high] =
    /^\[?\s*(\d{1,2})\s*(?::\s*(\d{1,2})\s*)?\]?$/.exec(text.trim()) ?? [];
  const [msb, lsb] = [Number(high), Number(low)];
  if (msb < 64 && lsb <= msb) return { msb, lsb };
  throw refusal(
    `${quote(text)} is not a range of bits`,
    'Write the higher bit first, as in [2:0].',
  );
}

export interface BitRange {
  msb: number;
  lsb: number;
}

export type ByteOrder = 'big' | 'little';
