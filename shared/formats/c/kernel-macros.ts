import type { ByteOrder } from '../../base/bits';

/**
 * Zephyr's flags for a register's widths. Their stand-ins use Linux's CCI encoding, since a driver
 * only ORs them into an address.
 */
const ZEPHYR_FLAGS = ['ADDR8', 'ADDR16'].flatMap((address) => [
  `#define VIDEO_REG_${address}_DATA8 CCI_REG8(0)`,
  ...[16, 24, 32].flatMap((bits) => [
    `#define VIDEO_REG_${address}_DATA${bits}_BE CCI_REG${bits}(0)`,
    `#define VIDEO_REG_${address}_DATA${bits}_LE CCI_REG${bits}_LE(0)`,
  ]),
]);

/** Stand-ins for the macros that drivers take from the kernel's headers. */
export const KERNEL_MACROS = `
#define BIT(n) (1UL << (n))
#define BIT_ULL(n) BIT(n)
#define GENMASK(high, low) ((2UL << (high)) - (1UL << (low)))
#define GENMASK_ULL(high, low) GENMASK(high, low)
#define FIELD_PREP(mask, value) ((value) * ((mask) & -(mask)) & (mask))
#define KERNEL_VERSION(a, b, c) (((a) << 16) + ((b) << 8) + (c))
#define CCI_REG_PRIVATE_SHIFT 28
#define CCI_REG_LE 0x100000
#define CCI_REG8(address) (0x10000 | (address))
#define CCI_REG16(address) (0x20000 | (address))
#define CCI_REG24(address) (0x30000 | (address))
#define CCI_REG32(address) (0x40000 | (address))
#define CCI_REG64(address) (0x80000 | (address))
#define CCI_REG16_LE(address) (0x100000 | CCI_REG16(address))
#define CCI_REG24_LE(address) (0x100000 | CCI_REG24(address))
#define CCI_REG32_LE(address) (0x100000 | CCI_REG32(address))
#define CCI_REG64_LE(address) (0x100000 | CCI_REG64(address))
${ZEPHYR_FLAGS.join('\n')}
`;

export interface Constant {
  value: bigint;
  /** The upper-case names of the macros that were expanded to get the value, outermost first. */
  macros: string[];
}

export interface SizedAddress {
  address: bigint;
  size: number;
  byteOrder?: ByteOrder;
}

/** Unpacks the address, size and byte order from a CCI macro such as `CCI_REG16(0x015a)`. */
export function cciRegister({ value, macros }: Constant): SizedAddress | undefined {
  if (!macros.some((name) => /^CCI_REG\d+$/.test(name))) return undefined;
  const size = Number((value >> 16n) & 0xfn);
  if (size < 1 || size > 8) return undefined;
  const address = value & 0xffffn;
  return value & 0x100000n ? { address, size, byteOrder: 'little' } : { address, size };
}

const OWN_WRAPPER = /REG\w*?(8|16|24|32)(?:BIT)?(?:_(LE|BE))?$|_(8|16|24|32)BIT(?:_(LE|BE))?$/;

/**
 * Unpacks a driver's own CCI-like macro, which stores the size in bytes above the 16-bit address.
 * The byte order is known only if the macro's name ends in `_LE` or `_BE`.
 */
export function ownRegister({ value, macros }: Constant): SizedAddress | undefined {
  const matches = macros.map((name) => OWN_WRAPPER.exec(name)).filter((each) => each !== null);
  const match = matches.at(-1);
  if (!match) return undefined;
  const order = matches.map((each) => each[2] ?? each[4]).find(Boolean);
  const size = Number(match[1] ?? match[3]) / 8;
  const packed = value >> 16n;
  if ((order ? packed & 0xfn : packed) !== BigInt(size)) return undefined;
  const address = value & 0xffffn;
  return order
    ? { address, size, byteOrder: order === 'LE' ? 'little' : 'big' }
    : { address, size };
}
