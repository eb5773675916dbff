import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import { call } from '../../platform/ipc';
import { notify } from '../../platform/notices';
import { copyText } from '../../platform/output';
import type { Actions } from '../../platform/run-command';
import { addressText } from '../../state/address-text';
import { cellState, type Cell } from '../../state/cells/cell';
import { currentSource } from '../../state/current-source';
import { joinCells, placementIn, selectedValue } from '../../state/named-values';
import { needsRegisters } from '../../state/obstacles';
import { selectedAddresses, selectedStep, selectionOf, setSelection } from '../../state/selection';
import type { Source } from '../../state/source';
import { programOf, viewOf } from '../../state/view';
import { isEditingText, selectedText } from '../../ui/focus';

function selectAll(): void {
  // Drop any selected text, or Copy would take that instead of the registers.
  window.getSelection()?.removeAllRanges();
  const source = currentSource();
  const first = source?.ranges[0];
  if (first && viewOf(source) === 'hex')
    setSelection(source, { cursor: first.first, anchor: source.ranges.at(-1)!.last });
}

function copiedText(cell: Cell | undefined): string {
  return cell?.value === undefined ? cellState(cell, Date.now()) : hex(cell.value, cell.size);
}

function copyRow(source: Source): Promise<void> {
  const steps = viewOf(source) === 'program' ? programOf(source) : undefined;
  const step = steps?.[selectedStep(source, steps, selectionOf(source))];
  if (step?.kind === 'delay') return copyText(`${step.ms} ms`, 'the delay');
  const text =
    step?.kind === 'value'
      ? hex(step.value, step.size)
      : copiedText(joinCells(source.cells, placementIn(source, selectedValue(source).ref)));
  return copyText(text, text);
}

/** Copies the selection's cached values. Nothing is read, so unread registers copy as "unread". */
async function copySelection(): Promise<void> {
  const source = currentSource();
  if (!source || needsRegisters()) return;
  const { cursor, anchor } = selectionOf(source);
  // In the Names and Program views, copy the row's whole value rather than one register.
  if (viewOf(source) !== 'hex' && cursor === anchor) return copyRow(source);
  const addresses = selectedAddresses(source);
  const lines = addresses.map((address) => {
    const value = copiedText(source.cells.get(address));
    return addresses.length === 1 ? value : `${addressText(source, address)} = ${value}`;
  });
  await call('copyText', { text: lines.join('\n') });
  notify(`Copied ${count(addresses.length, 'register')}.`);
}

/** Copy and Select all are always enabled, since they apply to text as well as to registers. */
export const GRID_ACTIONS = {
  copy: {
    run: () => (selectedText() ? call('copyText', { text: selectedText() }) : copySelection()),
  },
  selectAll: {
    run: () =>
      isEditingText() ? (document.activeElement as HTMLInputElement).select() : selectAll(),
  },
} satisfies Actions;
