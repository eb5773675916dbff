import type { Hazard, RegisterRange } from '../../model/address-ranges';
import type { Location } from '../../model/location';
import type { Page } from '../../model/paging';

type RangeOptions = Parameters<typeof range>[2];
export type Block = [first: number, last: number, label?: string];

/** 32-bit registers at byte addresses. */
export const DWORDS = { step: 4, size: 4 } as const;
/** 16-bit registers at byte addresses. */
export const WORDS = { step: 2, size: 2 } as const;
/** 16-bit registers numbered one by one. */
export const NUMBERED_WORDS = { step: 1, size: 2 } as const;

/** All that an 8-bit address reaches. */
export const BYTE_MAP: RegisterRange[] = [range(0x00, 0xff)];

export const DRAINS_FIFO = 'reading it drains a FIFO';
/** For registers that a driver's header calls a FIFO but that its code never reads. */
export const MAY_DRAIN_FIFO = 'it is a FIFO port, so reading it may consume data';
export const DMA_PORT = 'it is a DMA data port, so reading it may take data from the stream';
export const INDIRECT_PORT = 'it is an indirect data port, so reading it may advance the address';
export const READ_SELECTS_PAGE = 'Reading from another page writes the page selector.';

/** 256 registers whose page number is the address from bit 8 up. */
export function page(index: number, label: string, options: RangeOptions = {}): RegisterRange {
  return range(index * 0x100, index * 0x100 + 0xff, { label, ...options });
}

/**
 * A window from 0 to `last` in which only the given blocks, in ascending order, are browsed.
 * The space around them stays addressable on request.
 */
export function sparse(last: number, blocks: Block[], options: RangeOptions = {}): RegisterRange[] {
  const step = options.step ?? 1;
  const ranges: RegisterRange[] = [];
  let next = 0;
  for (const [first, end, label] of blocks) {
    if (next < first) ranges.push(range(next, first - step, { ...options, onRequest: true }));
    ranges.push(range(first, end, label === undefined ? options : { ...options, label }));
    next = end + step;
  }
  if (next <= last) ranges.push(range(next, last, { ...options, onRequest: true }));
  return ranges;
}

export function range(
  first: number,
  last: number,
  options: Partial<Omit<RegisterRange, 'first' | 'last'>> = {},
): RegisterRange {
  return { first: BigInt(first), last: BigInt(last), step: 1, size: 1, ...options };
}

export function hazard(address: number | Location, reason: string, last = address): Hazard {
  return { first: BigInt(address), last: BigInt(last), reason };
}

/** For a selector whose value the driver remembers. */
export function selectorHazard(address: number): Hazard {
  const reason = 'writing it makes the driver lose track of the selected page';
  return { ...hazard(address, reason), selectsPage: true };
}

/** Pages that have no names. */
export function numbered(...pages: number[]): Page[] {
  return pages.map((page) => ({ page }));
}
