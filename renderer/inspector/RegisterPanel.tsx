import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { fitsBits, toggleBit } from '@shared/bits';
import { attempt, describeFailure } from '@shared/failure';
import { hex, parseHex } from '@shared/numbers';
import { findSpan } from '@shared/ranges';
import type { Cell, CellState } from '../registers/cell';
import type { Source } from '../registers/source';
import { useCell, useWidestSize } from '../registers/use-cell';
import { CommandButton } from '../ui/CommandButton';
import { FailureNote } from '../ui/FailureNote';
import { formatTime, formatWidth } from '../ui/format';
import { mayEdit, writeRegister } from '../writes/write-register';
import { Bits } from './Bits';

function describeState(cell: Cell | undefined, state: CellState): string {
  if (state === 'stale') return `stale, read ${formatTime(cell?.readAt ?? 0)}`;
  if (state === 'changed') return `was ${hex(cell?.previous ?? 0n, cell?.size)}`;
  return state === 'live' && cell?.readAt === undefined ? 'saved' : state;
}

/** The selected register. Edits and clicked bits make a draft, which only Write sends. */
export function RegisterPanel({ source, address }: { source: Source; address: bigint }): ReactNode {
  const { chip } = source;
  const { cell, state } = useCell(source.cells, address);
  const widest = useWidestSize(source);
  const [draft, setDraft] = useState<string>();
  const knownSize = cell?.size || (findSpan(source.ranges, address)?.size ?? 0);
  const size = knownSize || widest;
  const parsed = draft === undefined ? undefined : attempt(() => parseHex(draft));
  const drafted = parsed?.ok ? parsed.value : undefined;
  const shown = parsed ? drafted : cell?.value;
  const hazard = chip && findSpan(chip.layout.readHazards, address)?.reason;
  const hasSign = shown !== undefined && knownSize > 0 && fitsBits(shown, size * 8);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    if (drafted === undefined || !mayEdit(source) || !chip) return;
    writeRegister(chip, address, drafted);
    setDraft(undefined);
  }

  return (
    <form
      aria-label="Selected register"
      onSubmit={submit}
      onKeyDown={({ key }) => key === 'Escape' && setDraft(undefined)}
    >
      <header className="pane-header">
        <h2 className="mono">{hex(address)}</h2>
        <span className="muted">{formatWidth(knownSize)}</span>
        <span className="spacer" />
        <span className="state" data-state={parsed ? 'draft' : state}>
          {parsed ? 'draft, not written' : describeState(cell, state)}
        </span>
      </header>
      <div className="inspector-body">
        <div className="readouts">
          <label>
            Hex
            <input
              id="inspector-value"
              aria-invalid={parsed?.ok === false}
              placeholder={state}
              value={draft ?? (shown === undefined ? '' : hex(shown, size))}
              onChange={(event) => setDraft(event.target.value)}
            />
          </label>
          <label>
            Decimal <output aria-live="off">{shown?.toString() ?? '–'}</output>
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
          value={shown}
          original={cell?.value}
          onToggle={(bit) => setDraft(hex(toggleBit(shown!, bit), size))}
        />
        {cell?.problem && !cell.problem.skipped && <FailureNote failure={cell.problem} />}
        {(hazard ?? cell?.problem?.skipped) && (
          <p className="muted">Not read unasked, since {hazard ?? cell?.problem?.cause}.</p>
        )}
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
      </div>
    </form>
  );
}
