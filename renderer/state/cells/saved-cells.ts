import { bytesNeeded } from '@shared/base/numbers';
import type { RegisterRange } from '@shared/model/address-ranges';
import { findReading, type RegisterBlock } from '@shared/model/register-block';
import { inferUnit } from '@shared/model/register-unit';
import type { Cell, Cells } from './cell';

/** A longer run of missing registers is left out of the grid rather than shown as unread. */
const LONGEST_SHOWN_GAP = 32n;

export function inferRanges(block: RegisterBlock): RegisterRange[] {
  const { step } = inferUnit(block);
  const ranges: RegisterRange[] = [];
  for (const address of block.addresses) {
    const open = ranges.at(-1);
    if (open && address - open.last <= LONGEST_SHOWN_GAP * BigInt(step)) open.last = address;
    else ranges.push({ first: address, last: address, step, size: 0 });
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
    subscribe: () => () => undefined,
  };
}
