const DIRECTIONS = { write: 1, read: 2, both: 3 };

/** The kernel's _IOW, _IOR and _IOWR for V4L2, as on x86, Arm and RISC-V. */
export function v4l2Ioctl(
  direction: keyof typeof DIRECTIONS,
  number: number,
  size: number,
): number {
  return ((DIRECTIONS[direction] << 30) | (size << 16) | ('V'.charCodeAt(0) << 8) | number) >>> 0;
}

export function readString(struct: Buffer, offset: number, length: number): string {
  const field = struct.subarray(offset, offset + length);
  const end = field.indexOf(0);
  return field.toString('utf8', 0, end === -1 ? length : end);
}

export function readPointer(struct: Buffer, offset: number, size: 4 | 8): bigint {
  return size === 8 ? struct.readBigUInt64LE(offset) : BigInt(struct.readUInt32LE(offset));
}

export function writePointer(struct: Buffer, offset: number, size: 4 | 8, address: bigint): void {
  if (size === 8) struct.writeBigUInt64LE(address, offset);
  else struct.writeUInt32LE(Number(address), offset);
}
