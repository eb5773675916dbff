export function fitsBits(value: bigint, width: number): boolean {
  return value >= 0n && value >> BigInt(width) === 0n;
}

export function isBitSet(value: bigint, bit: number): boolean {
  return ((value >> BigInt(bit)) & 1n) === 1n;
}

export function toggleBit(value: bigint, bit: number): bigint {
  return value ^ (1n << BigInt(bit));
}
