import { refusal } from '@shared/failure';
import { MAX_REGISTERS } from '@shared/limits';
import { hex } from '@shared/numbers';
import type { RegisterRange } from '@shared/profiles/profile';
import { addressesIn, countRegisters, type Span } from '@shared/ranges';
import { count } from '@shared/text';
import { call } from '../app/api';
import { notify } from '../app/notices';
import { cellState, type Cell } from '../registers/cell';
import { currentSource, type Source } from '../registers/source';
import type { Selection } from './keys';
import { selectionOf, setSelection } from './store';

export function selectedSpan({ cursor, anchor }: Selection): Span {
  return cursor < anchor ? { first: cursor, last: anchor } : { first: anchor, last: cursor };
}

export function selectedRanges({ ranges }: Source, selection: Selection): RegisterRange[] {
  const { first, last } = selectedSpan(selection);
  return ranges
    .filter((range) => range.first <= last && first <= range.last)
    .map((range) => ({
      ...range,
      first: range.first > first ? range.first : first,
      last: range.last < last ? range.last : last,
    }));
}

export function selectedAddresses(source: Source): bigint[] {
  const ranges = selectedRanges(source, selectionOf(source));
  if (countRegisters(ranges) > MAX_REGISTERS) {
    throw refusal(`More than ${count(MAX_REGISTERS, 'register')} are selected`, 'Select fewer.');
  }
  return addressesIn(ranges);
}

export function selectAll(): void {
  const source = currentSource();
  const first = source?.ranges[0];
  if (first) setSelection(source, { cursor: first.first, anchor: source.ranges.at(-1)!.last });
}

function copiedText(cell: Cell | undefined): string {
  return cell?.value === undefined ? cellState(cell, Date.now()) : hex(cell.value, cell.size);
}

/** Copies what is known. It reads nothing, so unread registers are copied as "unread". */
export async function copySelection(): Promise<void> {
  const source = currentSource();
  if (!source?.ranges.length) return;
  const addresses = selectedAddresses(source);
  const lines = addresses.map((address) => {
    const value = copiedText(source.cells.get(address));
    return addresses.length === 1 ? value : `${hex(address)} = ${value}`;
  });
  await call('copyText', { text: lines.join('\n') });
  notify(`Copied ${count(addresses.length, 'register')}.`);
}
