// Finds a chip's page register: one at a high address that its driver writes again and again with a
// few small values, each followed by writes to other registers.
import { tryEvaluate } from '../../formats/c/cells';
import { fromBytes, isSameInt, truncated } from '../../formats/interpreter/symbolic';
import { namesSelector } from '../../formats/sequences/c/page-register';
import { lineOf, type Access, type Bus } from './bus';
import type { Driver } from './driver';
import type { Table } from './tables';

interface Write {
  address: bigint;
  /** Unset if it is computed. */
  value?: bigint;
  line: number;
}

export interface Selector {
  address: bigint;
  /** The line that shows it. Unset if the user has named it. */
  line?: number;
  /** False if the source only suggests that this register selects pages. */
  isSure: boolean;
}

export interface Pages {
  pages: number[];
  /** The bits that select the page. Set if the driver uses the others for something else. */
  mask?: bigint;
  /** The driver keeps the selected page in a variable, so it must find the chip on that page. */
  isRemembered: boolean;
  /** Returns the page that these accesses select last. Null if it is computed. */
  selectedBy(accesses: Access[]): number | null | undefined;
  /** The page on which every table and function leaves the chip, if there is just one. */
  resting?: number;
  /** Returns the page of the table row at a line. */
  ofRow(line: number): number | undefined;
}

const LOW_BITS = 0x0fn;
/** Chips with pages have their selector, and the registers that all pages share, from here up. */
const FIRST_SHARED = 0xe0n;
const USUAL_SELECTORS = 0xf0n;
/** A selector is written this often in one table, and a page gets this many registers written. */
const FEWEST_SELECTIONS = 3;
const FEWEST_ON_PAGE = 3;

function ownOf(addresses: Set<bigint>): number {
  return [...addresses].filter((address) => address < FIRST_SHARED).length;
}

function writesIn(accesses: Access[]): Write[] {
  return accesses.flatMap((access) => {
    const { kind, address, data } = access;
    const value = fromBytes(data.toReversed());
    if (kind !== 'write' || typeof address !== 'bigint') return [];
    return {
      address,
      value: typeof value === 'bigint' && data.length > 0 ? value : undefined,
      line: lineOf(access),
    };
  });
}

/** For each value of the selector, the addresses that are written while it holds that value. */
function addressesByValue(sequences: Write[][], selector: bigint): Map<bigint, Set<bigint>> {
  const found = new Map<bigint, Set<bigint>>();
  for (const writes of sequences) {
    let selected: bigint | undefined;
    for (const { address, value } of writes) {
      if (address === selector) selected = value;
      else if (selected !== undefined)
        found.set(selected, (found.get(selected) ?? new Set()).add(address));
    }
  }
  return found;
}

/** Finds the register that an accessor sets from its argument before it makes the access itself. */
function selectorInAccessor(buses: Bus[]): Access | undefined {
  return buses
    .map(({ accesses }) => accesses)
    .find(
      ([first, ...rest]) =>
        first?.kind === 'write' &&
        typeof first.address === 'bigint' &&
        first.data.some(Array.isArray) &&
        rest.some(({ address }) => Array.isArray(address)) &&
        rest.length <= 3,
    )?.[0];
}

/** Finds the likeliest page register of a chip with 8-bit addresses. */
export function findSelector(driver: Driver, tables: Table[], buses: Bus[]): Selector | undefined {
  const sequences = [
    ...tables.map(({ writes }) => writes),
    ...buses.map(({ accesses }) => writesIn(accesses)),
  ];
  const writes = sequences.flat();
  for (const { name, line, parameters } of driver.source.defines) {
    const value =
      !parameters && namesSelector(name) ? tryEvaluate(name, driver.macros)?.value : undefined;
    const address = value === undefined ? undefined : value & 0xffffn;
    if (writes.some((each) => each.address === address))
      return { address: address!, line, isSure: true };
  }
  const turnsOf = (address: bigint): number =>
    Math.max(...sequences.map((each) => each.filter((write) => write.address === address).length));
  const [best] = [...new Set(writes.map(({ address }) => address))]
    .filter((address) => address >= FIRST_SHARED && turnsOf(address) >= FEWEST_SELECTIONS)
    .map((address) => {
      const filled = [...addressesByValue(sequences, address)].filter(
        ([, each]) => ownOf(each) >= FEWEST_ON_PAGE,
      );
      return { address, turns: turnsOf(address), pages: filled.map(([value]) => value) };
    })
    .filter(({ pages }) => pages.some((page) => page <= LOW_BITS))
    .sort((a, b) => b.turns - a.turns);
  if (best && (best.pages.length > 1 || best.turns > FEWEST_SELECTIONS)) {
    const isSure =
      best.address >= USUAL_SELECTORS && best.pages.filter((page) => page <= LOW_BITS).length > 1;
    return {
      address: best.address,
      line: writes.find(({ address }) => address === best.address)!.line,
      isSure,
    };
  }
  const inAccessor = selectorInAccessor(buses);
  return (
    inAccessor && { address: inAccessor.address as bigint, line: lineOf(inAccessor), isSure: false }
  );
}

export function findPages(selector: bigint, tables: Table[], buses: Bus[]): Pages {
  const sequences: Write[][] = [
    ...tables.map(({ writes }) => writes),
    ...buses.map(({ accesses }) => writesIn(accesses)),
  ];
  const values = sequences
    .flat()
    .flatMap(({ address, value }) => (address === selector ? (value ?? []) : []));
  const byValue = [...addressesByValue(sequences, selector)];
  const filled = byValue
    .filter(([, addresses]) => ownOf(addresses) >= FEWEST_ON_PAGE)
    .map(([value]) => value);
  // The high bits often reset the chip. They count as part of the page only if many pages have them.
  const hasHighPages = filled.filter((value) => value > LOW_BITS).length >= FEWEST_SELECTIONS;
  const mask = !hasHighPages && values.some((value) => value > LOW_BITS) ? LOW_BITS : undefined;
  // A dump writes each listed page to the chip, so list a high value only if registers lie behind it.
  const isListed = (value: bigint): boolean =>
    value <= LOW_BITS ||
    (hasHighPages && byValue.some(([each, addresses]) => each === value && ownOf(addresses) > 0));
  const pageOf = (value: bigint): number => Number(value & (mask ?? 0xffn));
  const lastPage = (writes: Write[]): number | null | undefined => {
    const last = writes.findLast(({ address }) => address === selector);
    return last && (last.value === undefined ? null : pageOf(last.value));
  };
  const [resting, ...others] = new Set(sequences.flatMap((writes) => lastPage(writes) ?? []));
  return {
    pages: [...new Set(values.filter(isListed).map(pageOf))].sort((a, b) => a - b),
    mask,
    isRemembered: buses.some(({ accesses, comparisons }) =>
      accesses
        .filter(
          ({ kind, address, data }) =>
            kind === 'write' && address === selector && Array.isArray(data.at(-1)),
        )
        .some(({ data }) =>
          comparisons.some(({ left, right }) =>
            [left, right].some((side) => isSameInt(truncated(side, 1), data.at(-1)!)),
          ),
        ),
    ),
    selectedBy: (accesses) => lastPage(writesIn(accesses)),
    resting: others.length === 0 ? resting : undefined,
    ofRow(line) {
      const { writes = [] } =
        tables.find((table) => table.writes.some((each) => each.line === line)) ?? {};
      return lastPage(writes.filter((each) => each.line < line)) ?? undefined;
    },
  };
}
