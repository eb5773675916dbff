import type { ReactNode } from 'react';
import { hexDigits } from '@shared/base/numbers';
import { selectedSpan, type Selection } from '../../state/selection';
import type { Row } from './geometry';

export const CURSOR_ID = 'grid-cursor';

interface GridRowProps {
  row: Row;
  index: number;
  addressDigits: number;
  selection: Selection;
}

export function GridRow({ row, index, addressDigits, selection }: GridRowProps): ReactNode {
  const { cursor, draft } = selection;
  const { first, last } = selectedSpan(selection);
  if (row.isTitle) {
    return (
      <div role="row" aria-rowindex={index + 2} className="grid-title">
        <span role="rowheader">
          {[row.range.label, `step ${row.range.step}`].filter(Boolean).join(' · ')}
        </span>
      </div>
    );
  }
  return (
    <div role="row" aria-rowindex={index + 2}>
      <span role="rowheader" data-current={row.addresses.includes(cursor) || undefined}>
        {hexDigits(row.base, addressDigits)}
      </span>
      {row.addresses.map((address, column) => {
        if (address === undefined) return <span role="gridcell" key={`blank ${column}`} />;
        const id = address === cursor ? CURSOR_ID : undefined;
        if (id && draft !== undefined) {
          return (
            <span role="gridcell" key="draft" id={id} className="draft" aria-selected>
              <span>{draft}</span>
            </span>
          );
        }
        // The painter owns the text of this element.
        return (
          <span
            role="gridcell"
            key={address}
            id={id}
            className="value"
            data-address={`0x${address.toString(16)}`}
            aria-selected={first <= address && address <= last}
          />
        );
      })}
    </div>
  );
}
