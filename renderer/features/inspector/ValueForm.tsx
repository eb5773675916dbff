import type { KeyboardEvent, ReactNode, SyntheticEvent } from 'react';
import { describeFailure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { findSpan } from '@shared/model/address-ranges';
import type { NamedValue } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';
import { MAY_BE_TORN } from '@shared/model/reading';
import { CommandButton } from '../../platform/CommandButton';
import { addressText } from '../../state/address-text';
import type { Cell, CellState } from '../../state/cells/cell';
import type { Source } from '../../state/source';
import { FailureNote } from '../../ui/FailureNote';
import { hasTextToUndo } from '../../ui/focus';
import { formatTime, formatWidth } from '../../ui/format';
import { Bits } from './Bits';
import { FieldList } from './FieldList';
import { Readouts } from './Readouts';
import { useEditor, type Editor } from './use-editor';

function describeState(cell: Cell | undefined, state: CellState): string {
  if (state === 'stale')
    return `stale, ${cell?.seen ? 'seen' : 'read'} ${formatTime(cell?.readAt ?? 0)}`;
  if (state === 'seen') return 'seen, not read';
  if (state === 'untried') return 'not tried';
  if (state === 'absent') return 'partly missing';
  if (state === 'changed' && cell?.previous !== undefined)
    return `was ${hex(cell.previous, cell.size)}`;
  if (state !== 'live') return state;
  return cell?.readAt === undefined ? 'saved' : `read ${formatTime(cell.readAt)}`;
}

function mapFacts({ byteOrder, access, write1Clears, reset, size }: MapRegister): string[] {
  const facts = [
    byteOrder === 'little' && 'low byte first',
    access !== 'read-write' && access,
    write1Clears && 'write 1 to clear',
    reset !== undefined && `reset ${hex(reset, size)}`,
  ];
  return facts.filter((fact) => typeof fact === 'string');
}

function describeWriting({ clearsOn1, isDrafted, keepsOtherBits, valueOf, width }: Editor): string {
  if (!clearsOn1()) {
    return keepsOtherBits
      ? 'Write reads the register again, and changes only the bits that you changed.'
      : 'Changes wait for Write or Enter. Only stepping a number writes at once.';
  }
  const sent = isDrafted() ? valueOf() : undefined;
  if (sent === undefined) return 'Click a flag that is set, then Write, to clear it alone.';
  return `Write sends ${hex(sent, width / 8)}: each 1 clears its flag. The bits show what is left.`;
}

interface ValueFormProps {
  source: Source;
  named: NamedValue;
  cell?: Cell;
  state: CellState;
  size: number;
  knownSize: number;
}

/**
 * The inspector's form for one value. All its controls edit a shared draft, which Write sends. Only
 * stepping a number writes at once.
 */
export function ValueForm(props: ValueFormProps): ReactNode {
  const { source, named, cell, state, size, knownSize } = props;
  const { chip } = source;
  const { register, ref } = named;
  const editor = useEditor(source, named, size, cell?.value);
  const { typed } = editor;
  const hasDraft = editor.isDrafted() || typed?.failure !== undefined;
  const hazard = chip && findSpan(chip.layout.readHazards, ref.address)?.reason;

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    editor.write();
  }

  function onKeyDown(event: KeyboardEvent): void {
    // While an edit is pending, Ctrl+Z undoes that edit and must not undo a write on the chip.
    const undoesDraft = hasDraft && event.ctrlKey && event.key.toLowerCase() === 'z';
    if (undoesDraft && hasTextToUndo()) return;
    if (undoesDraft) event.preventDefault();
    if (undoesDraft || event.key === 'Escape') editor.discard();
  }

  return (
    <form
      aria-label="Selected register"
      className="inspector-body"
      onSubmit={submit}
      onKeyDown={onKeyDown}
    >
      <p className="about">
        <span className="muted">
          {[
            register && addressText(source, ref.address),
            formatWidth(knownSize),
            ...(register ? mapFacts(register) : []),
          ]
            .filter(Boolean)
            .join(' · ')}
        </span>
        <span className="state" data-state={hasDraft ? 'draft' : state}>
          {hasDraft ? 'draft, not written' : describeState(cell, state)}
        </span>
      </p>
      {register?.description && <p>{register.description}</p>}
      {register?.note && <p className="user-note">{register.note}</p>}
      <Readouts editor={editor} hasSign={knownSize > 0} state={describeState(cell, state)} />
      {typed?.failure && typed.text && (
        <p className="field-error">{describeFailure(typed.failure)}</p>
      )}
      {cell?.torn && <p className="draft-note">The value {MAY_BE_TORN}.</p>}
      {cell?.problem && !cell.problem.skipped && <FailureNote failure={cell.problem} />}
      {hazard && <p className="muted">Not read automatically, since {hazard}. Use Read once.</p>}
      {!hazard && cell?.problem?.skipped && (
        <p className="muted">Not read, since {cell.problem.cause}.</p>
      )}
      <Bits size={size} fields={register?.fields ?? []} editor={editor} />
      {register && register.fields.length > 0 && (
        <FieldList chip={chip} register={register} editor={editor} />
      )}
      <footer className="edit-actions" data-draft={hasDraft || undefined}>
        <div className="actions">
          {chip && (
            <button className="primary" disabled={!editor.isDrafted() || !!typed?.failure}>
              Write
            </button>
          )}
          {hasDraft && (
            <button type="button" onClick={editor.discard}>
              Discard
            </button>
          )}
          {chip?.readable && <CommandButton command="readOnce">Read once</CommandButton>}
        </div>
        {chip && <p className="muted">{describeWriting(editor)}</p>}
      </footer>
    </form>
  );
}
