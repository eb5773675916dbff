// The differences between the processors that the stub is built for.

/** The folder under dist/ that holds the stub's binaries. */
export const STUBS_FOLDER = 'stubs';

export interface Processor {
  pointerSize: 4 | 8;
  /** `e_machine` in an ELF header. */
  machine: number;
  /** Converts an ioctl number from the encoding of x86, Arm and RISC-V to this processor's. */
  request(usual: number): number;
  /** Converts a negative errno from this processor's numbering to that of x86, Arm and RISC-V. */
  result(own: number): number;
  /** The bits of the ELF header's `e_flags` in which the stub must match the board's own programs. */
  sharedFlags?: number;
}

/** Maps MIPS errnos that a driver may return to the usual numbers. Those up to ERANGE are equal. */
const MIPS_ERRNOS: Record<number, number> = {
  35: 42,
  45: 35,
  46: 37,
  77: 74,
  78: 36,
  79: 75,
  81: 77,
  88: 84,
  89: 38,
  90: 40,
  91: 85,
  97: 90,
  120: 93,
  122: 95,
  124: 97,
  125: 98,
  126: 99,
  131: 104,
  132: 105,
  134: 107,
  140: 121,
  143: 108,
  145: 110,
  146: 111,
  147: 112,
  148: 113,
  149: 114,
  150: 115,
  151: 116,
  158: 125,
  159: 123,
};

/** Converts an ioctl number for MIPS, which has three direction bits: none, read and write. */
function mipsRequest(usual: number): number {
  const [writes, reads] = [(usual >>> 30) & 1, usual >>> 31];
  const isNone = Number(!writes && !reads);
  return ((writes << 31) | (reads << 30) | (isNone << 29) | (usual & 0x1fff_ffff)) >>> 0;
}

const USUAL = { request: (usual: number) => usual, result: (own: number) => own };

export const PROCESSORS: Record<string, Processor> = {
  'x86-64': { ...USUAL, pointerSize: 8, machine: 62 },
  arm64: { ...USUAL, pointerSize: 8, machine: 183 },
  arm: { ...USUAL, pointerSize: 4, machine: 40 },
  riscv64: { ...USUAL, pointerSize: 8, machine: 243 },
  mipsel: {
    pointerSize: 4,
    machine: 8,
    // EF_MIPS_NAN2008. A kernel refuses the other encoding of NaN, even in a program without floats.
    sharedFlags: 0x400,
    request: mipsRequest,
    result: (own) => -(MIPS_ERRNOS[-own] ?? -own),
  },
};

/** The offset of `e_flags` in a 32-bit ELF header. */
const FLAGS_AT = 36;
export const ELF_HEADER_BYTES = FLAGS_AT + 4;

/** Returns a copy of a stub build, with the flags that it must share with the program in `header`. */
export function fittedTo(header: Buffer, name: string, build: Buffer): Buffer {
  const { sharedFlags = 0 } = PROCESSORS[name]!;
  const fitted = Buffer.from(build);
  const flags = build.readInt32LE(FLAGS_AT) | (header.readInt32LE(FLAGS_AT) & sharedFlags);
  fitted.writeInt32LE(flags, FLAGS_AT);
  return fitted;
}

/** The name of the stub build for the same processor as the program with this ELF header. */
export function processorOf(header: Buffer): string | undefined {
  const isLittleEndianElf = header.toString('latin1', 0, 4) === '\x7fELF' && header[5] === 1;
  if (header.length < ELF_HEADER_BYTES || !isLittleEndianElf) return undefined;
  const [bytes, number] = [4 * header[4]!, header.readUInt16LE(18)];
  return Object.keys(PROCESSORS).find(
    (name) => PROCESSORS[name]!.machine === number && PROCESSORS[name]!.pointerSize === bytes,
  );
}
