import { useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { hexDigits } from '@shared/base/numbers';
import { namedValue, shortName } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';
import { showMenu } from '../../platform/context-menu';
import { reporting } from '../../platform/notices';
import { runCommand } from '../../platform/run-command';
import { mayEdit } from '../../state/edit-value';
import { valueAt } from '../../state/named-values';
import { selectAddress, selectionOf, setSelection, useSelection } from '../../state/selection';
import type { Source } from '../../state/source';
import { useVisibleReads } from '../../state/use-visible-reads';
import { knownValue, valueMenu } from '../../state/value-menu';
import { setView } from '../../state/view';
import { focusRegion } from '../../ui/focus';
import { baseMark, isNumberKey, type NumberBase } from '../../ui/number-base';
import { RowList } from '../../ui/RowList';
import { useRowList } from '../../ui/use-row-list';
import { commitInPlace, type Column, type InPlaceEdit } from './in-place';
import { NameCells, partsOf } from './NameCells';

const INPUT_LABELS = { name: 'New name', hex: 'New value in hex', decimal: 'New value in decimal' };

const BASE_OF_ARROW: Record<string, NumberBase> = { ArrowLeft: 'hex', ArrowRight: 'decimal' };

interface InPlaceInputProps {
  edit: InPlaceEdit;
  /** Called with the text on Enter, or without it when the edit is cancelled. */
  onEnd: (text?: string) => void;
}

function InPlaceInput({ edit, onEnd }: InPlaceInputProps): ReactNode {
  const { column } = edit;
  const [text, setText] = useState(edit.text);
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    focusRegion('.names');
    if (event.key === 'Enter' && text.trim() !== '') onEnd(text.trim());
  }
  return (
    <span className="in-place" data-base={column === 'name' ? undefined : baseMark(column, text)}>
      <input
        autoFocus
        className="small mono"
        aria-label={INPUT_LABELS[column]}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onFocus={({ target }) => edit.replaces && target.select()}
        onBlur={() => onEnd()}
        onKeyDown={onKeyDown}
      />
    </span>
  );
}

function presentText(source: Source, register: MapRegister, column: Column): string {
  if (column === 'name') return shortName(register.name);
  const known = knownValue(source, namedValue(register));
  if (!known) return '';
  return column === 'hex' ? hexDigits(known.value, known.width / 4) : known.value.toString();
}

export function NameRows({
  source,
  registers,
}: {
  source: Source;
  registers: MapRegister[];
}): ReactNode {
  const { cursor, draft, isDraftMarkedHex } = useSelection(source);
  const [typingBase, setTypingBase] = useState<NumberBase>('hex');
  // Remember the chosen row itself, since several names may share one address.
  const [picked, setPicked] = useState<MapRegister>();
  const { address } = valueAt(source, cursor).ref;
  const pickedAt = picked?.address === cursor ? registers.indexOf(picked) : -1;
  const current =
    pickedAt >= 0 ? pickedAt : registers.findIndex((each) => each.address === address);
  const register = registers[current];
  const [begun, setBegun] = useState<InPlaceEdit>();
  const pastedInto = isDraftMarkedHex ? 'hex' : typingBase;
  const edit: InPlaceEdit | undefined =
    begun ?? (draft === undefined ? undefined : { column: pastedInto, text: draft });

  function moveTo(index: number): void {
    if (index === current && edit) return;
    setPicked(registers[index]);
    selectAddress(source, registers[index]!.address);
  }

  const view = useRowList(registers.length, current, moveTo, edit?.column);
  const addresses = view.indexes.flatMap((index) => partsOf(source, registers[index]!));
  useVisibleReads(source, [...new Set(addresses)]);

  function begin(column: Column, typed?: string): void {
    // Renaming writes nothing to the chip, so it is allowed while writes are off.
    const isRenaming = column === 'name' && source.chip !== undefined;
    if (!register || !(isRenaming || mayEdit(source))) return;
    const text = typed ?? presentText(source, register, column);
    setBegun({ column, text, replaces: typed === undefined });
  }

  function end(text?: string): void {
    setBegun(undefined);
    setSelection(source, { ...selectionOf(source), draft: undefined });
    if (text !== undefined) reporting(commitInPlace(source, register!, edit!.column, text));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.altKey) return;
    const arrowBase = BASE_OF_ARROW[key];
    if (arrowBase) setTypingBase(arrowBase);
    else if (isNumberKey(key)) begin(typingBase, key);
    else if (key === 'F2') begin(typingBase);
    else return;
    event.preventDefault();
  }

  function onMouseDown({ target }: MouseEvent): void {
    setTypingBase((target as Element).closest('[data-column=decimal]') ? 'decimal' : 'hex');
  }

  const editing = edit && { column: edit.column, input: <InPlaceInput edit={edit} onEnd={end} /> };
  const goToHex = { label: 'Go to it in Hex', run: () => setView(source, 'hex') };
  return (
    <RowList
      view={view}
      label="Named registers"
      className="names"
      headings={['Address', 'Name', 'Hex', 'Decimal', 'Meaning']}
      cellsOf={(index) => (
        <NameCells
          source={source}
          register={registers[index]!}
          editing={index === current ? editing : undefined}
          typingBase={index === current && source.chip ? typingBase : undefined}
          onEdit={begin}
        />
      )}
      onOpen={() => runCommand('focusInspector')}
      onKeyDown={onKeyDown}
      onRowMouseDown={onMouseDown}
      onContextMenu={(event) =>
        !edit && showMenu(event, [...valueMenu(source, namedValue(register!)), [goToHex]])
      }
    />
  );
}
