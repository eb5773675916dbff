// What a driver does on the bus: its tables, and the accesses that its functions make when run.
import type { Span } from '../../model/address-ranges';
import { runAll, type Access, type Bus, type BusSetup } from './bus';
import type { Driver } from './driver';
import { findTables, type Tables } from './tables';
import { findValueFormat, findWidthSigns, type ValueFormat, type WidthSign } from './wire-format';
import type { CFunction } from '../../formats/interpreter/syntax';

export interface Behaviour {
  driver: Driver;
  tables: Tables;
  /** What shows each address width that the source leaves possible. One width alone settles it. */
  signs: WidthSign[];
  /** Has the address width only if the source settles it, or the caller knows it. */
  setup: BusSetup;
  runs: { called: CFunction; bus: Bus }[];
  /** The accesses to this chip, and not to another that has a different address width. */
  accesses: Access[];
  format: ValueFormat;
  /** The addresses that the tables and the code use. */
  used: Span[];
}

/** If this many addresses all fit into a byte, the chip's addresses are not wider. */
const MANY_ADDRESSES = 20;
/** The share of addresses that may be too wide, as in a line copied from another chip's driver. */
const STRAY_SHARE = 0.05;

/**
 * Returns the signs of an address width that fit the addresses in use. A driver may also reach an
 * EEPROM or a lens, whose width differs.
 */
function possibleWidths(driver: Driver, inTables: bigint[]): WidthSign[] {
  const accesses = runAll(driver, { registerBytes: 1 }).flatMap(({ bus }) => bus.accesses);
  const configured = accesses.flatMap(({ address, addressBytes }) =>
    typeof address === 'bigint' && !addressBytes ? address : [],
  );
  const addresses = [...new Set([...inTables, ...configured])];
  const fitting = findWidthSigns(driver, accesses).filter(
    ({ addressBytes }) =>
      addresses.filter((address) => address >> BigInt(8 * addressBytes) > 0n).length <=
      STRAY_SHARE * addresses.length,
  );
  const narrow = fitting.filter(({ addressBytes }) => addressBytes === 1);
  return narrow.length > 0 && addresses.length >= MANY_ADDRESSES ? narrow : fitting;
}

export function observe(driver: Driver, knownAddressBytes?: number): Behaviour {
  const tables = findTables(driver);
  const writes = tables.whole.flatMap((table) => table.writes);
  const inTables = [...writes.map(({ address }) => address), ...tables.moreAddresses];
  const signs = possibleWidths(driver, inTables);
  const widths = new Set(signs.map((each) => each.addressBytes));
  const addressBytes = knownAddressBytes ?? (widths.size === 1 ? [...widths][0] : undefined);
  const sign = signs.find((each) => each.addressBytes === addressBytes);
  const setup = { registerBytes: 1, ...sign, addressBytes };

  const runs = runAll(driver, setup);
  const accesses = runs
    .flatMap(({ bus }) => bus.accesses)
    .filter((access) => (access.addressBytes ?? addressBytes) === addressBytes);
  const inCode = accesses.flatMap(({ address, data }) =>
    typeof address === 'bigint' ? { address, size: data.length } : [],
  );
  const format = findValueFormat(sign, accesses, [
    ...inTables,
    ...inCode.map(({ address }) => address),
  ]);
  const spanOf = ({ address, size = 1 }: { address: bigint; size?: number }): Span => ({
    first: address,
    last: address + BigInt((Math.max(Math.ceil(size / format.size), 1) - 1) * format.step),
  });
  const used = [...writes, ...tables.moreAddresses.map((address) => ({ address })), ...inCode].map(
    spanOf,
  );
  return { driver, tables, signs, setup, runs, accesses, format, used };
}
