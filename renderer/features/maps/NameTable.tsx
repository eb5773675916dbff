import './maps.css';
import { useMemo, type ReactNode } from 'react';
import { attempt } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import { rangeAt } from '@shared/model/address-layout';
import { namedValue, searchMap, shortName } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';
import { CommandButton } from '../../platform/CommandButton';
import { cellText } from '../../state/cells/cell';
import { useMaps } from '../../state/maps';
import { placementIn, valueAt } from '../../state/named-values';
import { selectAddress, useSelection } from '../../state/selection';
import type { Source } from '../../state/source';
import { useValue } from '../../state/use-value';
import { useVisibleReads } from '../../state/use-visible-reads';
import { focusRegion } from '../../ui/focus';
import { RowList } from '../../ui/RowList';
import { useRowList } from '../../ui/use-row-list';
import { Words } from '../../ui/Words';
import { decodeFields } from './describe';

function NameCells({ source, register }: { source: Source; register: MapRegister }): ReactNode {
  const { name, address, size, note, description } = register;
  const { cell, state } = useValue(source, namedValue(register).ref);
  const decoded =
    cell?.value === undefined ? (cell?.problem?.cause ?? '') : decodeFields(register, cell.value);
  return (
    <>
      <span role="gridcell" className="mono muted">
        {hex(address)}
      </span>
      <span role="rowheader" className="mono" title={name}>
        {shortName(name)}
      </span>
      <span role="gridcell" className="mono">
        <span className="value" data-state={state} data-zero={cell?.value === 0n || undefined}>
          {cellText(cell, size)}
        </span>
      </span>
      <span
        role="gridcell"
        className="mono value"
        data-state={state === 'stale' ? state : undefined}
      >
        {cell?.value?.toString()}
      </span>
      <span role="gridcell" title={[decoded, note, description].filter(Boolean).join('\n')}>
        <Words>
          {cell?.torn && 'May be torn. '}
          {decoded && `${decoded} `}
          <span className="muted">{note ?? description}</span>
        </Words>
      </span>
    </>
  );
}

function Rows({ source, registers }: { source: Source; registers: MapRegister[] }): ReactNode {
  const { address } = valueAt(source, useSelection(source).cursor).ref;
  const current = registers.findIndex((register) => register.address === address);
  const moveTo = (index: number): void => selectAddress(source, registers[index]!.address);
  const view = useRowList(registers.length, current, moveTo);
  const addresses = view.indexes.flatMap((index) => {
    const placed = attempt(() => placementIn(source, namedValue(registers[index]!).ref));
    return placed.ok ? placed.value.parts.map((part) => part.address) : [];
  });
  useVisibleReads(source, [...new Set(addresses)]);

  return (
    <RowList
      view={view}
      label="Named registers"
      className="names"
      headings={['Address', 'Name', 'Hex', 'Decimal', 'Meaning']}
      cellsOf={(index) => <NameCells source={source} register={registers[index]!} />}
      onEnter={() => focusRegion('#inspector-value')}
    />
  );
}

export function NameTable({ source }: { source: Source }): ReactNode {
  const query = useMaps((state) => state.query);
  const { map, ranges } = source;
  const reachable = useMemo(
    () => map.registers.filter(({ address }) => attempt(() => rangeAt(ranges, address)).ok),
    [map, ranges],
  );
  const registers = useMemo(() => searchMap({ registers: reachable }, query), [reachable, query]);
  const unreachable = map.registers.length - reachable.length;
  if (map.registers.length > 0) {
    return (
      <>
        {source.chip && unreachable > 0 && (
          <p className="caution">
            Not listed, since this route cannot reach them: {count(unreachable, 'register')} of the
            map.
          </p>
        )}
        {registers.length > 0 ? (
          <Rows source={source} registers={registers} />
        ) : (
          <p className="hint">No name, field, description or address matches.</p>
        )}
      </>
    );
  }
  return (
    <div className="empty">
      <h2>This chip has no names yet</h2>
      <p>
        Load its driver's .c or .h file, a CSV from its datasheet, or an SVD file. Or select a
        register and name it with Ctrl+N.
      </p>
      {source.chip && (
        <CommandButton command="loadMap" className="primary">
          Load a register map…
        </CommandButton>
      )}
    </div>
  );
}
