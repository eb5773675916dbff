// Lays out text for a terminal or a mail.
import { printable } from './text';

export function formatTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number): string => printable(cell).padEnd(widths[column]!);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Breaks a line at spaces, so that its parts fit `width` where they can. Later parts are indented. */
export function wrapLine(line: string, width: number): string[] {
  const indent = /^ */.exec(line)![0];
  const [first = '', ...words] = line.trim().split(/ +/);
  const lines = [indent + first];
  for (const word of words) {
    const last = lines.at(-1)!;
    if (last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`${indent}  ${word}`);
  }
  return lines;
}
