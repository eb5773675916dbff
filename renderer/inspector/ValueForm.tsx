import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { fitsBits, toggleBit } from '@shared/bits';
import { attempt, describeFailure } from '@shared/failure';
import type { NamedValue } from '@shared/maps/lookup';
import type { MapRegister } from '@shared/maps/map';
import { hex, parseHex } from '@shared/numbers';
import { findSpan } from '@shared/ranges';
import type { Cell, CellState } from '../registers/cell';
import type { Source } from '../registers/source';
import { CommandButton } from '../ui/CommandButton';
import { FailureNote } from '../ui/FailureNote';
import { formatTime, formatWidth } from '../ui/format';
import { editValue, mayEdit } from '../writes/write-register';
import { Bits } from './Bits';
import { FieldList } from './FieldList';
import { NumberStepper } from './NumberStepper';

function describeState(cell: Cell | undefined, state: CellState): string {
  if (state === 'stale') return `stale, read ${formatTime(cell?.readAt ?? 0)}`;
  if (state === 'changed' && cell?.previous !== undefined)
    return `was ${hex(cell.previous, cell.size)}`;
  return state === 'live' && cell?.readAt === undefined ? 'saved' : state;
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

interface ValueFormProps {
  source: Source;
  named: NamedValue;
  cell?: Cell;
  state: CellState;
  size: number;
  knownSize: number;
}

/** Hex edits and clicked bits make a draft of the whole value, which only Write sends. */
export function ValueForm({
  source,
  named,
  cell,
  state,
  size,
  knownSize,
}: ValueFormProps): ReactNode {
  const { chip } = source;
  const { register, ref } = named;
  const [draft, setDraft] = useState<string>();
  const parsed = draft === undefined ? undefined : attempt(() => parseHex(draft));
  const drafted = parsed?.ok ? parsed.value : undefined;
  const shown = parsed ? drafted : cell?.value;
  const hazard =
    (chip && findSpan(chip.layout.readHazards, ref.address)?.reason) ??
    (cell?.problem?.skipped ? cell.problem.cause : undefined);
  const hasSign = shown !== undefined && knownSize > 0 && fitsBits(shown, size * 8);

  function write(value: bigint): Promise<void> {
    if (!mayEdit(source)) return Promise.resolve();
    setDraft(undefined);
    return editValue(source, named, value);
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    if (drafted !== undefined) void write(drafted);
  }

  return (
    <form
      aria-label="Selected register"
      className="inspector-body"
      onSubmit={submit}
      onKeyDown={({ key }) => key === 'Escape' && setDraft(undefined)}
    >
      <p className="about">
        <span className="muted">
          {[
            register && hex(ref.address),
            formatWidth(knownSize),
            ...(register ? mapFacts(register) : []),
          ]
            .filter(Boolean)
            .join(' · ')}
        </span>
        <span className="state" data-state={parsed ? 'draft' : state}>
          {parsed ? 'draft, not written' : describeState(cell, state)}
        </span>
      </p>
      {register?.description && <p>{register.description}</p>}
      {register?.note && <p className="user-note">{register.note}</p>}
      <div className="readouts">
        <label>
          Hex
          <input
            id="inspector-value"
            className="mono"
            aria-invalid={parsed?.ok === false}
            placeholder={state}
            value={draft ?? (shown === undefined ? '' : hex(shown, size))}
            onChange={(event) => setDraft(event.target.value)}
          />
        </label>
        <label>
          Decimal <NumberStepper label="Decimal" value={shown} width={size * 8} onCommit={write} />
        </label>
        <label>
          Signed{' '}
          <output aria-live="off">
            {hasSign ? BigInt.asIntN(size * 8, shown).toString() : '–'}
          </output>
        </label>
      </div>
      {parsed?.ok === false && draft && (
        <p className="field-error">{describeFailure(parsed.failure)}</p>
      )}
      <Bits
        size={size}
        fields={register?.fields ?? []}
        value={shown}
        original={cell?.value}
        onToggle={(bit) => setDraft(hex(toggleBit(shown!, bit), size))}
      />
      {cell?.problem && !cell.problem.skipped && <FailureNote failure={cell.problem} />}
      {hazard && <p className="muted">Not read unasked, since {hazard}.</p>}
      <div className="actions">
        {chip && (
          <button className="primary" disabled={drafted === undefined}>
            Write
          </button>
        )}
        {parsed && (
          <button type="button" onClick={() => setDraft(undefined)}>
            Discard
          </button>
        )}
        {chip?.readable && <CommandButton command="readOnce">Read once</CommandButton>}
      </div>
      {register && register.fields.length > 0 && (
        <FieldList source={source} register={register} value={cell?.value} />
      )}
    </form>
  );
}
