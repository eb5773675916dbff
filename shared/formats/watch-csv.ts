import Papa from 'papaparse';

/** Names come from files, and must not run as formulas in a spreadsheet. */
export function csvHeader(labels: string[]): string {
  return Papa.unparse([['time', ...labels]], { escapeFormulae: true });
}

/** Seconds since the first sample, then decimal values. A failed read is an empty cell. */
export function csvRow(elapsedMs: number, values: (bigint | number | undefined)[]): string {
  return `${(elapsedMs / 1000).toFixed(6)},${values.join(',')}`;
}

/** Text for a further cell at the end of a row. */
export function csvText(text: string): string {
  return text === '' ? '' : Papa.unparse([[text]], { escapeFormulae: true });
}
