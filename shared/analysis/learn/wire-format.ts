// Works out how a chip's addresses and values travel, from what its driver's functions send.
import type { ByteOrder } from '../../base/bits';
import { bitsOf, isUnknown, type Int } from '../../formats/interpreter/symbolic';
import { tryEvaluate } from '../../formats/c/cells';
import { lineCounter } from '../../formats/text/pasted-text';
import type { Access, BusSetup } from './bus';
import type { Driver } from './driver';
import { byteOrderOf } from './wide-values';

/** One place in the source that shows an address width. */
export interface WidthSign extends BusSetup {
  addressBytes: number;
  line: number;
  /** A configuration states the width of the registers too. */
  statesValues?: boolean;
}

export interface ValueFormat {
  size: number;
  step: number;
  byteOrder: ByteOrder;
  /** The line that shows the size. Unset if none does, and a byte is assumed. */
  line?: number;
  /** An access that shows the byte order, and one that spans several registers. */
  ordered?: Access;
  burst?: Access;
  stopBeforeRead: boolean;
}

/** regmap's configuration, Allwinner's, and the kernel's CCI helpers. */
const CONFIGURATION =
  /\.(?:reg_bits|addr_width)\s*=\s*(\w+)|\bdevm_cci_regmap_init_i2c\s*\([^,;]{1,200},\s*(\w+)/g;
const VALUE_BITS = /\.(?:val_bits|data_width)\s*=\s*(\w+)/;
const CONFIGURATION_LENGTH = 400;

function configurations({ source: { code }, macros }: Driver): WidthSign[] {
  const lineAt = lineCounter(code);
  const bytesIn = (word = ''): number | undefined => {
    const bits = Number(tryEvaluate(word, macros)?.value ?? /^CCI_BITS_(\d+)$/.exec(word)?.[1]);
    return [8, 16, 24, 32].includes(bits) ? bits / 8 : undefined;
  };
  return [...code.matchAll(CONFIGURATION)].flatMap(({ 1: member, 2: argument, index }) => {
    const before = code
      .slice(Math.max(index - CONFIGURATION_LENGTH, 0), index)
      .split('{')
      .at(-1)!;
    const struct = member
      ? before + code.slice(index, index + CONFIGURATION_LENGTH).split('}')[0]!
      : '';
    const [addressBytes, registerBytes] = [member ?? argument, VALUE_BITS.exec(struct)?.[1]].map(
      bytesIn,
    );
    if (addressBytes === undefined) return [];
    return {
      addressBytes,
      registerBytes: registerBytes ?? 1,
      isLittleEndian: /val_format_endian\s*=\s*REGMAP_ENDIAN_LITTLE/.test(struct),
      statesValues: registerBytes !== undefined,
      line: lineAt(index),
    };
  });
}

/** Whether `address` is the low `bytes` bytes of one unknown number, in order. */
function isWholeArgument(address: Int, bytes: number): boolean {
  const bits = bitsOf(address).slice(0, bytes * 8);
  const [first] = bits;
  return bits.every(
    (bit, at) =>
      isUnknown(bit) && isUnknown(first!) && bit.origin === first.origin && bit.at === at,
  );
}

/**
 * Lists what shows the address width. A transfer counts only if its address is a function's whole
 * argument, sent high byte first, since fixed bytes before a read may be any command.
 */
export function findWidthSigns(driver: Driver, accesses: Access[]): WidthSign[] {
  const ofTransfers = accesses.flatMap(({ address, addressBytes, calls }) => {
    const { name, line } = calls.at(-1)!;
    const isPlainSmbus = name.includes('smbus') && typeof address === 'bigint';
    const shows =
      addressBytes !== undefined && (isPlainSmbus || isWholeArgument(address, addressBytes));
    return shows ? { addressBytes, registerBytes: 1, line } : [];
  });
  return [...configurations(driver), ...ofTransfers];
}

/** How many 8-bit addresses must be known before their being even shows that they count bytes. */
const FEWEST_ADDRESSES = 8;

/** Finds the width and byte order of registers. `addresses` are all those that the driver uses. */
export function findValueFormat(
  sign: WidthSign | undefined,
  accesses: Access[],
  addresses: bigint[],
): ValueFormat {
  const sized = accesses
    .filter(({ data }) => data.length > 0)
    .sort((a, b) => a.data.length - b.data.length);
  const shortest = sized[0];
  const stated = sign?.statesValues ? sign.registerBytes : undefined;
  const smallest =
    stated ?? ([2, 4].includes(shortest?.data.length ?? 0) ? shortest!.data.length : 1);
  const distinct = [...new Set(addresses)];
  const aligned = distinct.filter((address) => address % BigInt(smallest) === 0n).length;
  // Addresses count bytes if most are multiples of the size. Then an odd one is a single byte.
  const isTelling = distinct.length >= FEWEST_ADDRESSES || (sign?.addressBytes ?? 1) > 1;
  const countsBytes = isTelling && aligned >= 0.75 * distinct.length;
  const size = countsBytes && aligned < distinct.length ? 1 : smallest;
  const orders = sized.map((access) => ({
    access,
    order:
      access.kind === 'write' && (size === 1 || access.data.length === size)
        ? byteOrderOf(access.data)
        : undefined,
  }));
  const [big, little] = ['big', 'little'].map((order) =>
    orders.filter((each) => each.order === order),
  );
  const [ordered] = (stated ?? 1) > 1 ? [] : little!.length > big!.length ? little! : big!;
  const reads = accesses.filter(({ kind }) => kind === 'read');
  return {
    size,
    step: countsBytes ? size : 1,
    byteOrder: ordered?.order ?? (sign?.isLittleEndian ? 'little' : 'big'),
    line: stated ? sign!.line : shortest?.calls.at(-1)!.line,
    ordered: ordered?.access,
    burst: sized.find(({ data }) => data.length > size),
    stopBeforeRead: reads.length > 0 && reads.every(({ isSplit }) => isSplit),
  };
}
