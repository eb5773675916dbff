import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import { call } from '../../platform/ipc';
import { notify } from '../../platform/notices';
import type { Actions } from '../../platform/run-command';
import { cellState, type Cell } from '../../state/cells/cell';
import { currentSource } from '../../state/current-source';
import { selectedAddresses, setSelection } from '../../state/selection';
import { isEditingText, selectedText } from '../../ui/focus';

function selectAll(): void {
  const source = currentSource();
  const first = source?.ranges[0];
  if (first) setSelection(source, { cursor: first.first, anchor: source.ranges.at(-1)!.last });
}

function copiedText(cell: Cell | undefined): string {
  return cell?.value === undefined ? cellState(cell, Date.now()) : hex(cell.value, cell.size);
}

/** Copies what is known. It reads nothing, so unread registers are copied as "unread". */
async function copySelection(): Promise<void> {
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

export const GRID_ACTIONS = {
  copy: () => (selectedText() ? call('copyText', { text: selectedText() }) : copySelection()),
  selectAll: () =>
    isEditingText() ? (document.activeElement as HTMLInputElement).select() : selectAll(),
} satisfies Actions;
