import { bytesNeeded } from '@shared/numbers';
import type { RegisterRange } from '@shared/profiles/profile';
import { findReading, type RegisterBlock } from '@shared/registers';
import type { Cell, Cells } from './cell';

/** A longer run of missing registers is left out of the grid rather than shown as unread. */
const LONGEST_SHOWN_GAP = 32n;

/** A snapshot does not record the step, so take the largest usual one that fits every address. */
function inferStep({ addresses, sizes }: RegisterBlock): number {
  const first = addresses[0] ?? 0n;
  const fits = (step: number): boolean =>
    addresses.every((address) => (address - first) % BigInt(step) === 0n);
  const isDense = (step: number): boolean =>
    addresses.some((address, index) => addresses[index + 1] === address + BigInt(step));
  return [8, 4, 2].find((step) => fits(step) && (step === sizes[0] || isDense(step))) ?? 1;
}

export function inferRanges(block: RegisterBlock): RegisterRange[] {
  const step = inferStep(block);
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
