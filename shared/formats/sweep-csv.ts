import type { SweepPoint } from '../model/picture/sweep';
import { csvText } from './watch-csv';

export interface SweepTable {
  channels: string[];
  headings: string[];
  /** One row for each value. A cell is empty if that figure was not measured. */
  rows: string[][];
}

export function sweepTable(label: string, points: SweepPoint[]): SweepTable {
  const channels = Object.keys(points.find(({ means }) => means)?.means ?? {});
  const rows = points.map(({ asked, taken, means, intervalMs }) =>
    [
      String(asked),
      taken?.toString(),
      ...channels.map((name) => means?.[name]?.toFixed(2)),
      intervalMs?.toFixed(3),
    ].map((text) => text ?? ''),
  );
  return { channels, headings: [label, 'Taken', ...channels, 'Interval in ms'], rows };
}

export function sweepCsv({ headings, rows }: SweepTable): string {
  return [headings.map(csvText), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
