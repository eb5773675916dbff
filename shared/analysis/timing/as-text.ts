// A comparison of timing figures as plain text, for the command line and for reports.
import { formatTable } from '../../base/plain-text';
import {
  formatTimingValue,
  TIMING_SOURCES,
  type TimingRow,
  type TimingSource,
  type TimingTable,
} from './compare';

const SOURCES = Object.keys(TIMING_SOURCES) as TimingSource[];

function rowCells(row: TimingRow): string[] {
  const cells = SOURCES.map((source) => {
    const value = row.values[source];
    if (value === undefined) return '';
    return value === null ? 'unknown' : formatTimingValue(row, value);
  });
  return [row.label, row.unit, ...cells, row.disagrees ? 'DISAGREE' : ''];
}

/** The sentences that say whether the figures agree. */
export function timingVerdict({ agreement, disagreements }: TimingTable): string[] {
  return agreement ? [`${agreement}.`] : disagreements.map(({ text }) => `${text}.`);
}

export function timingAsText(table: TimingTable): string {
  const headings = ['', '', ...Object.values(TIMING_SOURCES).map((each) => each.toUpperCase())];
  return `${formatTable([headings, ...table.rows.map(rowCells)])}\n\n${timingVerdict(table).join('\n')}`;
}
