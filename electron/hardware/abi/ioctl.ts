const DIRECTIONS = { none: 0, write: 1, read: 2, both: 3 };

type IoctlNumber = (direction: keyof typeof DIRECTIONS, number: number, size: number) => number;

/** The kernel's _IO, _IOW, _IOR and _IOWR for one subsystem, as on x86, Arm and RISC-V. */
function ioctlsOf(letter: string): IoctlNumber {
  return (direction, number, size) =>
    ((DIRECTIONS[direction] << 30) | (size << 16) | (letter.charCodeAt(0) << 8) | number) >>> 0;
}

export const v4l2Ioctl = ioctlsOf('V');
export const mediaIoctl = ioctlsOf('|');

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

/** Allocates a zeroed struct of `size` bytes. `numbers` maps byte offsets to 32-bit values. */
export function structWith(size: number, numbers: Record<number, number>): Buffer {
  const struct = Buffer.alloc(size);
  for (const [offset, number] of Object.entries(numbers))
    struct.writeUInt32LE(number, Number(offset));
  return struct;
}
