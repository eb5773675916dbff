import { useState, type ReactNode } from 'react';
import { attempt, describeFailure, refusal } from '@shared/base/failure';
import { hex, parseHex } from '@shared/base/numbers';
import { quote } from '@shared/base/text';
import { rangeAt } from '@shared/model/address-layout';
import { findSpan } from '@shared/model/address-ranges';
import { findNamedValue, searchMap } from '@shared/model/map/lookup';
import { useMaps } from '../../state/maps';
import { selectAddress } from '../../state/selection';
import type { Source } from '../../state/source';
import { focusRegion } from '../../ui/focus';

function checkShown({ chip, ranges }: Source, address: bigint): bigint {
  if (chip) rangeAt(chip.layout.reach, address);
  if (!findSpan(ranges, address)) {
    throw chip
      ? refusal(`${hex(address)} is outside the ranges shown`, 'Add it with Ctrl+Shift+G.')
      : refusal(`The file has nothing at ${hex(address)}`);
  }
  rangeAt(ranges, address);
  return address;
}

/** A name comes before hex, since AEC is both. Anything else is a search. */
function goToText(source: Source, text: string, inNames: boolean): void {
  const named = attempt(() => findNamedValue(source.map, text));
  const asHex = attempt(() => parseHex(text));
  const firstMatch = searchMap(source.map, text)[0];
  const exact = named.ok ? named.value?.ref.address : undefined;
  const meansHex = exact === undefined && asHex.ok && !(inNames && firstMatch);
  const address = meansHex ? asHex.value : (exact ?? firstMatch?.address);
  if (address === undefined)
    throw refusal(`${quote(text)} is not an address, and nothing in the map matches it`);
  selectAddress(source, checkShown(source, address));
  const searching = !meansHex && (inNames || exact === undefined);
  useMaps.setState({ showNames: searching, query: searching ? text : '' });
}

export function GoTo({ source }: { source: Source }): ReactNode {
  const { query, showNames } = useMaps();
  const [error, setError] = useState<string>();
  const focusRegisters = (): void => {
    focusRegion('[role=grid]');
    // The other view may be about to take this one's place.
    requestAnimationFrame(
      () => document.activeElement === document.body && focusRegion('[role=grid]'),
    );
  };

  function go(): void {
    const done = attempt(() => goToText(source, query.trim(), showNames));
    if (done.ok) focusRegisters();
    else setError(describeFailure(done.failure));
  }

  return (
    <div className="go-to">
      <input
        id="go-to"
        aria-label="Go to or find"
        placeholder="Go to or find"
        title="An address, a name or any words (Ctrl+G)"
        aria-invalid={error !== undefined}
        value={query}
        onFocus={(event) => event.target.select()}
        onBlur={() => setError(undefined)}
        onChange={(event) => {
          useMaps.setState({ query: event.target.value });
          setError(undefined);
        }}
        onKeyDown={(event) => {
          if (event.key === 'Enter') go();
          if (event.key !== 'Escape') return;
          useMaps.setState({ query: '' });
          focusRegisters();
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
