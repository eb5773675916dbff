import type { ReactNode } from 'react';
import type { TraceFilter } from '../../state/trace';

const CHOICES: Record<TraceFilter['show'], string> = {
  all: 'Everything',
  writes: 'Writes',
  bus: 'Reads and writes',
  supplies: 'Power, clocks, pins',
  problems: 'Failures, messages',
};

export function FilterFields({
  filter,
  onChange,
}: {
  filter: TraceFilter;
  onChange: (change: Partial<TraceFilter>) => void;
}): ReactNode {
  return (
    <>
      <input
        className="small event-filter"
        aria-label="Filter the events"
        placeholder="Name, address, task…"
        spellCheck={false}
        value={filter.text}
        onChange={({ target }) => onChange({ text: target.value })}
      />
      <select
        className="small"
        aria-label="Kinds of event"
        value={filter.show}
        onChange={({ target }) => onChange({ show: target.value as TraceFilter['show'] })}
      >
        {Object.entries(CHOICES).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </>
  );
}
