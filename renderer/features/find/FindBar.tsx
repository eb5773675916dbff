import './find.css';
import { ArrowDown, ArrowUp, Search, X } from 'lucide-react';
import { useLayoutEffect, type KeyboardEvent, type ReactNode } from 'react';
import { grouped } from '@shared/base/text';
import { CommandButton } from '../../platform/CommandButton';
import { narrow, useNarrowing } from '../../state/narrowing';
import { useSelection } from '../../state/selection';
import type { Source } from '../../state/source';
import { useView } from '../../state/view';
import { focusRegion } from '../../ui/focus';
import { goToMatch, positionIn, updateMatches } from './moves';
import { useCellChanges } from './use-cell-changes';

function Tally({ source }: { source: Source }): ReactNode {
  const { matches } = useNarrowing(source);
  useSelection(source);
  if (!matches) return null;
  if (matches.size === 0) return source.chip ? 'No match in what has been read' : 'No match';
  const position = positionIn(source);
  const total = grouped(matches.size);
  if (!matches.has(position)) return `${total} found`;
  return `${grouped([...matches].indexOf(position) + 1)} of ${total}`;
}

function OpenFindBar({ source, query }: { source: Source; query: string }): ReactNode {
  const view = useView(source);
  useLayoutEffect(() => void updateMatches(source), [source, view, query]);
  useCellChanges(source, () => updateMatches(source));

  function close(): void {
    narrow(source, { query: undefined, matches: undefined });
    requestAnimationFrame(() => focusRegion('.registers [role=grid]'));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') goToMatch(source, event.shiftKey ? -1 : 1);
    if (event.key === 'Escape') close();
  }

  return (
    <div className="info-bar find" role="search">
      <Search />
      <input
        id="find"
        className="small"
        aria-label="Find"
        placeholder="Name, field, note or value"
        value={query}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => narrow(source, { query: target.value })}
        onKeyDown={onKeyDown}
      />
      <span role="status" className="muted">
        <Tally source={source} />
      </span>
      <CommandButton command="findPrevious" className="small plain" aria-label="Find previous">
        <ArrowUp />
      </CommandButton>
      <CommandButton command="findNext" className="small plain" aria-label="Find next">
        <ArrowDown />
      </CommandButton>
      <button className="small plain" aria-label="Close the search" onClick={close}>
        <X />
      </button>
    </div>
  );
}

/** Typing only marks the matches. Going to one takes Enter, as it may read other registers. */
export function FindBar({ source }: { source: Source }): ReactNode {
  const { query } = useNarrowing(source);
  return query !== undefined && <OpenFindBar source={source} query={query} />;
}
