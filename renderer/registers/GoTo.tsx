import { useState, type ReactNode } from 'react';
import { attempt, describeFailure, refusal } from '@shared/failure';
import { rangeAt } from '@shared/layout';
import { hex, parseHex } from '@shared/numbers';
import { findSpan } from '@shared/ranges';
import { focusRegion } from '../app/navigation';
import { selectAddress } from '../grid/store';
import type { Source } from './source';

function findAddress({ chip, ranges }: Source, text: string): bigint {
  const address = parseHex(text);
  if (chip) rangeAt(chip.layout.reach, address);
  if (!findSpan(ranges, address)) {
    throw chip
      ? refusal(`${hex(address)} is outside the ranges shown`, 'Add it with Ctrl+Shift+G.')
      : refusal(`The file has nothing at ${hex(address)}`);
  }
  rangeAt(ranges, address);
  return address;
}

export function GoTo({ source }: { source: Source }): ReactNode {
  const [text, setText] = useState('');
  const [error, setError] = useState<string>();

  function leave(): void {
    setText('');
    focusRegion('[role=grid]');
  }

  function go(): void {
    const found = attempt(() => findAddress(source, text));
    if (!found.ok) return setError(describeFailure(found.failure));
    selectAddress(source, found.value);
    leave();
  }

  return (
    <div className="go-to">
      <input
        id="go-to"
        aria-label="Go to address"
        placeholder="Go to (Ctrl+G)"
        aria-invalid={error !== undefined}
        value={text}
        onFocus={(event) => event.target.select()}
        onBlur={() => setError(undefined)}
        onChange={(event) => {
          setText(event.target.value);
          setError(undefined);
        }}
        onKeyDown={(event) => {
          if (event.key === 'Enter') go();
          if (event.key === 'Escape') leave();
        }}
      />
      {error && (
        <p className="field-error floating" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
