import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  formatTimingValue,
  TIMING_SOURCES,
  type TimingRow,
  type TimingSource,
} from '@shared/analysis/timing/compare';

const SOURCES = Object.keys(TIMING_SOURCES) as TimingSource[];

function cellOf(row: TimingRow, source: TimingSource): ReactNode {
  const value = row.values[source];
  if (value === null) return <span className="muted">unknown</span>;
  return value !== undefined && <samp>{formatTimingValue(row, value)}</samp>;
}

export function TimingTable({ rows }: { rows: TimingRow[] }): ReactNode {
  return (
    <table className="table timing-table" aria-label="Timing">
      <thead>
        <tr>
          {['Figure', ...Object.values(TIMING_SOURCES)].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.figure} data-disagrees={row.disagrees || undefined}>
            <td>
              {row.label} <span className="muted">{row.unit}</span>{' '}
              {row.disagrees && <CircleAlert aria-label="disagrees" />}
            </td>
            {SOURCES.map((source) => (
              <td key={source}>{cellOf(row, source)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
