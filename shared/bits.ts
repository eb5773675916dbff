import type { ByteOrder } from './profiles/i2c-profile';

export function fitsBits(value: bigint, width: number): boolean {
  return value >= 0n && value >> BigInt(width) === 0n;
}

export function isBitSet(value: bigint, bit: number): boolean {
  return ((value >> BigInt(bit)) & 1n) === 1n;
}

export function toggleBit(value: bigint, bit: number): bigint {
  return value ^ (1n << BigInt(bit));
}

/** The low `size` bytes of a value. */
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
