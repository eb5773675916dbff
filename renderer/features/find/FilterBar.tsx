import { Funnel } from 'lucide-react';
import { useEffect, useEffectEvent, useReducer, type ReactNode } from 'react';
import { grouped } from '@shared/base/text';
import { countRegisters, hasRegister } from '@shared/model/address-ranges';
import { CommandButton } from '../../platform/CommandButton';
import { CommandItem } from '../../platform/CommandItem';
import { baselineOf, wasReadSince } from '../../state/baseline';
import { useNarrowing, type Filter } from '../../state/narrowing';
import type { Source } from '../../state/source';
import { useView } from '../../state/view';
import { Menu } from '../../ui/Menu';
import { applyFilter, widenFilter } from './filter';
import { useCellChanges } from './use-cell-changes';

function describeFilter(source: Source, filter: Filter): string {
  if (filter === 'nonZero') return 'non-zero';
  if (filter === 'notReset') return 'different from reset';
  return baselineOf(source) ? 'changed since the baseline' : 'seen to change';
}

/** The registers of which the filter can know nothing. */
function describeUnread(source: Source, filter: Filter): string | undefined {
  const { chip, cells, ranges } = source;
  if (!chip) return undefined;
  const baseline = filter === 'changed' ? baselineOf(source) : undefined;
  let unread = countRegisters(ranges);
  for (const [address, cell] of cells.entries()) {
    if (hasRegister(ranges, address) && (!baseline || wasReadSince(baseline, cell))) unread--;
  }
  return unread > 0 ? `${grouped(unread)} not read ${baseline ? 'since' : 'yet'}` : undefined;
}

function OpenFilterBar({ source, filter }: { source: Source; filter: Filter }): ReactNode {
  const { passed = [] } = useNarrowing(source);
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  useCellChanges(source, () => {
    widenFilter(source);
    renderAgain();
  });
  const filterAnew = useEffectEvent(() => applyFilter(source, filter));
  const baseline = baselineOf(source);
  useEffect(() => filterAnew(), [baseline, source.map]);
  const unread = describeUnread(source, filter);
  return (
    <div className="info-bar filter">
      <Funnel />
      <span role="status">
        {grouped(passed.length)} {describeFilter(source, filter)}
        {unread && <span className="muted"> · {unread}</span>}
      </span>
      {source.chip && (
        <CommandButton command="readAll" className="small">
          Read all
        </CommandButton>
      )}
      <CommandButton command="showAll" className="small">
        Show all
      </CommandButton>
    </div>
  );
}

export function FilterBar({ source }: { source: Source }): ReactNode {
  const { filter } = useNarrowing(source);
  const view = useView(source);
  return filter && view !== 'program' && <OpenFilterBar source={source} filter={filter} />;
}

export function FilterMenu({ source }: { source: Source }): ReactNode {
  if (useView(source) === 'program') return null;
  return (
    <Menu icon={<Funnel />} className="plain" aria-label="Filter" title="Filter">
      <CommandItem command="showAll" />
      <CommandItem command="showChanged" />
      <CommandItem command="showNonZero" />
      <CommandItem command="showNotReset" />
    </Menu>
  );
}
