import { bytesNeeded } from '@shared/base/numbers';
import type { RegisterRange } from '@shared/model/address-ranges';
import { pageOf, type Location } from '@shared/model/location';
import { pageLabel, type Paging } from '@shared/model/paging';
import { findReading, readings, type RegisterBlock } from '@shared/model/register-block';
import { inferUnit } from '@shared/model/register-unit';
import type { Cell, Cells } from './cell';

function labelOf(location: Location, paging: Paging | undefined): { label?: string } {
  const page = pageOf(location);
  return page === undefined ? {} : { label: pageLabel(paging, page) };
}

/** Exactly the addresses that the block has. */
export function inferRanges(block: RegisterBlock, paging?: Paging): RegisterRange[] {
  const { step } = inferUnit(block);
  const ranges: RegisterRange[] = [];
  for (const address of block.addresses) {
    const open = ranges.at(-1);
    if (open && address === open.last + BigInt(step)) open.last = address;
    else ranges.push({ first: address, last: address, step, size: 0, ...labelOf(address, paging) });
  }
  return ranges;
}

export function savedCells(block: RegisterBlock): Cells {
  const widestValue = block.values.reduce((widest, value) => (value > widest ? value : widest), 0n);
  // One object for each address, since React compares them by identity.
  const made = new Map<bigint, Cell | undefined>();
  return {
    widestSize: block.sizes.reduce((a, b) => Math.max(a, b), bytesNeeded(widestValue)),
    get(address) {
      if (!made.has(address)) made.set(address, findReading(block, address));
      return made.get(address);
    },
    *entries() {
      for (const reading of readings(block)) yield [reading.address, reading];
    },
    subscribe: () => () => undefined,
  };
}
