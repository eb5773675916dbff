import { compareBigints } from '@shared/base/numbers';
import { hasRegister } from '@shared/model/address-ranges';
import { filterTest, narrow, narrowingOf, type Filter } from '../../state/narrowing';
import { selectAddress, selectionOf } from '../../state/selection';
import type { Source } from '../../state/source';

function passing(source: Source, filter: Filter): bigint[] {
  const passes = filterTest(source, filter);
  const found: bigint[] = [];
  for (const [address, cell] of source.cells.entries()) {
    if (passes(address, cell) && hasRegister(source.ranges, address)) found.push(address);
  }
  return found.sort(compareBigints);
}

/** Lists anew what passes now. */
export function applyFilter(source: Source, filter: Filter | undefined): void {
  const passed = filter && passing(source, filter);
  narrow(source, { filter, passed });
  const [first] = passed ?? [];
  const { cursor } = selectionOf(source);
  selectAddress(source, first === undefined || passed?.includes(cursor) ? cursor : first);
}

/** Adds what has begun to pass. Nothing is taken out, or a flickering value would never be read again. */
export function widenFilter(source: Source): void {
  const { filter, passed = [] } = narrowingOf(source);
  if (!filter) return;
  const all = new Set([...passed, ...passing(source, filter)]);
  if (all.size > passed.length) narrow(source, { passed: [...all].sort(compareBigints) });
}
