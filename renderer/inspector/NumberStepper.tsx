import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { attempt } from '@shared/failure';
import { parseNumber } from '@shared/numbers';
import { reportFailure } from '../app/notices';

interface NumberStepperProps {
  label: string;
  value?: bigint;
  width: number;
  onCommit: (value: bigint) => Promise<void>;
}

const STEPS: Record<string, bigint> = { ArrowUp: 1n, ArrowDown: -1n, PageUp: 16n, PageDown: -16n };

/** Enter writes what was typed. Arrow and page keys write the next value at once. */
export function NumberStepper({ label, value, width, onCommit }: NumberStepperProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const busy = useRef(false);
  const largest = 2n ** BigInt(width) - 1n;

  function commit(next: bigint): void {
    // A held key must not queue writes that go on after it is released.
    if (busy.current) return;
    busy.current = true;
    setDraft(undefined);
    void onCommit(next).finally(() => (busy.current = false));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (event.key === 'Escape') setDraft(undefined);
    if (step === undefined && event.key !== 'Enter') return;
    event.preventDefault();
    const from = attempt(() => (draft === undefined ? value : parseNumber(draft)));
    if (!from.ok) return reportFailure(from.failure);
    if (from.value === undefined) return;
    if (step === undefined) return draft === undefined ? undefined : commit(from.value);
    const stepped = from.value + step;
    const next = stepped > largest ? largest : stepped;
    if (next < 0n ? value !== 0n : next !== value) commit(next < 0n ? 0n : next);
  }

  return (
    <input
      role="spinbutton"
      className="mono"
      aria-label={label}
      aria-valuenow={value === undefined ? undefined : Number(value)}
      title="Enter writes. Up and Down step by 1, PageUp and PageDown by 16."
      placeholder="–"
      data-draft={draft !== undefined || undefined}
      value={draft ?? value?.toString() ?? ''}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={() => setDraft(undefined)}
      onKeyDown={onKeyDown}
    />
  );
}
