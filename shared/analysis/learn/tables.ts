// Finds a driver's register tables.
import { addressOf, Unreadable } from '../../formats/c/cells';
import { findArrays } from '../../formats/sequences/c/arrays';
import { findStructs, layoutOf } from '../../formats/sequences/c/columns';
import { meaningOfName } from '../../formats/sequences/c/markers';
import { Offers } from '../../formats/sequences/c/offers';
import { cellsOf } from '../../formats/sequences/c/rows';
import { insideBraces, itemsOf } from '../../formats/c/items';
import type { Step, ValueStep } from '../../model/sequence-step';
import type { Driver } from './driver';

export interface Table {
  name: string;
  line: number;
  steps: Step[];
  writes: (ValueStep & { line: number })[];
}

export interface Tables {
  /** The tables that could be read whole. */
  whole: Table[];
  /** The names of the others. */
  unread: string[];
  /** The addresses in the rows of those others, as far as they are constants. */
  moreAddresses: bigint[];
}

/** Drivers mark a table's end or a delay with an address from here up. */
const FIRST_MARKER = 0xfffdn;

function readOr<T>(otherwise: T, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return otherwise;
    throw error;
  }
}

export function findTables({ source, findings, macros }: Driver): Tables {
  const whole = new Offers(source, findings).list
    .filter(({ kind, section }) => kind === 'table' && section.writes > 0 && !section.confirm)
    // A table for several chips has other chips' registers too.
    .filter(
      ({ section }) =>
        new Set(section.entries.flatMap(({ busAddress }) => busAddress ?? [])).size <= 1,
    )
    .map(({ line, section: { name = 'untitled', entries } }) => ({
      name,
      line,
      steps: entries.map(({ step }) => step),
      writes: entries.flatMap(({ step, line }) => (step.kind === 'value' ? { ...step, line } : [])),
    }));
  const structs = findStructs(source.code);
  const others = findArrays(source.code, findings, () => {})
    .filter(
      ({ name, isStruct }) => isStruct && !whole.some((table) => table.name.split('[')[0] === name),
    )
    .flatMap((array) => {
      const layout = layoutOf(array, structs);
      if (typeof layout === 'string') return [];
      const addresses = Array.from(itemsOf(array.body)).flatMap(({ text }) =>
        readOr([], () => {
          const { address = '' } = cellsOf(insideBraces(text) ?? '', layout, array);
          return meaningOfName(address) ? [] : [addressOf(address, macros).address];
        }),
      );
      const usable = addresses.filter((address) => address > 0n && address < FIRST_MARKER);
      return usable.length > 0 ? { name: array.name ?? 'untitled', addresses: usable } : [];
    });
  return {
    whole,
    unread: others.map(({ name }) => name),
    moreAddresses: others.flatMap(({ addresses }) => addresses),
  };
}
