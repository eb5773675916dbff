import type { MouseEvent, ReactNode } from 'react';
import { attempt } from '@shared/base/failure';
import { decodeFields } from '@shared/model/map/decode';
import { namedValue, shortName } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';
import { addressText } from '../../state/address-text';
import { baselineOf, differsFrom } from '../../state/baseline';
import { cellText } from '../../state/cells/cell';
import { placementIn } from '../../state/named-values';
import type { Source } from '../../state/source';
import { useValue } from '../../state/use-value';
import type { NumberBase } from '../../ui/number-base';
import { Words } from '../../ui/Words';
import type { Column } from './in-place';

interface NameCellsProps {
  source: Source;
  register: MapRegister;
  /** The column that is being edited, and the input element that replaces its text. */
  editing?: { column: Column; input: ReactNode };
  /** Set only for the current row: the column (hex or decimal) that typed digits go into. */
  typingBase?: NumberBase;
  onEdit: (column: Column) => void;
}

export function partsOf(source: Source, register: MapRegister): bigint[] {
  const placed = attempt(() => placementIn(source, register));
  return placed.ok ? placed.value.parts.map(({ address }) => address) : [];
}

export function NameCells(props: NameCellsProps): ReactNode {
  const { source, register, editing, typingBase, onEdit } = props;
  const { name, address, size, note, description } = register;
  const { cell, state } = useValue(source, namedValue(register).ref);
  const missing = state === 'absent' ? 'Only a part of it is in the file.' : '';
  const decoded =
    cell?.value === undefined
      ? (cell?.problem?.cause ?? missing)
      : decodeFields(register, cell.value);
  const remark = note ?? description;
  const baseline = baselineOf(source);
  const differs = partsOf(source, register).some((part) =>
    differsFrom(baseline, part, source.cells.get(part)),
  );
  const editable = (column: Column, content: ReactNode): object => ({
    children: editing?.column === column ? editing.input : content,
    'data-column': column,
    'data-current': (!editing && column === typingBase) || undefined,
    onDoubleClick(event: MouseEvent) {
      event.preventDefault();
      if (!editing) onEdit(column);
    },
  });
  const inHex = (
    <span
      className="value"
      data-tip={address.toString()}
      data-state={state}
      data-zero={cell?.value === 0n || undefined}
      data-differs={differs || undefined}
    >
      {state === 'absent' ? '' : cellText(cell, size)}
    </span>
  );
  return (
    <>
      <span role="gridcell" className="mono muted">
        {addressText(source, address)}
      </span>
      <span role="rowheader" className="mono" title={name} {...editable('name', shortName(name))} />
      <span role="gridcell" className="mono" {...editable('hex', inHex)} />
      <span
        role="gridcell"
        className="mono value"
        data-state={state === 'stale' ? state : undefined}
        {...editable('decimal', cell?.value?.toString())}
      />
      <span role="gridcell" title={[decoded, note, description].filter(Boolean).join('\n')}>
        <Words>
          {cell?.torn && 'May be torn. '}
          {decoded}
          {remark && (
            <span className="muted">
              {decoded && ' · '}
              {remark}
            </span>
          )}
        </Words>
      </span>
    </>
  );
}
