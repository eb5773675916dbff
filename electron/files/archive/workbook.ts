// Converts an .xlsx workbook to text: each sheet becomes a CSV table under its name. Time and
// memory depend only on the non-empty cells, however far apart they are.
import path from 'node:path';
import Papa from 'papaparse';
import { refusal } from '@shared/base/failure';
import { MAX_FILE_BYTES } from '@shared/base/limits';
import { unpackParts, WORKBOOK_PART } from './workbook-parts';
import { filledRows, findDateStyles, stringOf, type Shared, type SheetRow } from './cells';
import { elementsOf, textAt, unreadable } from './elements';
import type { Zip } from './zip';

const RELATIONSHIPS_PART = 'xl/_rels/workbook.xml.rels';
const COUNTS_FROM_1904 = /\bdate1904=["'](?:1|true)["']/;
/**
 * Empty rows become empty lines, so that line numbers match row numbers. A gap is cut to this many
 * lines.
 */
const LONGEST_GAP = 1000;

/**
 * Limits the total size of the text as it is built. A small file can repeat one shared string in
 * any number of cells.
 */
class TextBudget {
  private length = 0;

  spend(length: number): void {
    this.length += length;
    if (this.length > MAX_FILE_BYTES)
      throw refusal(`Its text is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
  }
}

/** Converts a sheet's rows to CSV, leaving out the columns that are entirely empty. */
function sheetText(source: Iterable<SheetRow>, budget: TextBudget): string {
  const rows: SheetRow[] = [];
  const used = new Set<number>();
  for (const row of source) {
    for (const [column, text] of row.cells) {
      used.add(column);
      budget.spend(text.length);
    }
    rows.push(row);
  }
  const positions = new Map([...used].sort((a, b) => a - b).map((column, at) => [column, at]));
  const lines = rows.map(({ number, cells }, index) => {
    const gap = Math.min(number - (rows[index - 1]?.number ?? 0) - 1, LONGEST_GAP);
    const texts: string[] = [];
    for (const [column, text] of cells)
      texts[positions.get(column)!] = text.replace(/\r?\n/g, '; ');
    budget.spend(gap + texts.length);
    const line = Papa.unparse([texts], { quotes: (cell: string) => /^[#>]/.test(cell) });
    return '\n'.repeat(gap) + line;
  });
  return lines.join('\n');
}

/**
 * Finds the paths of the workbook's parts, keyed by relationship ID and by type, such as "styles".
 */
function findPaths(relationships: string): Map<string | undefined, string> {
  const paths = new Map<string | undefined, string>();
  for (const entry of elementsOf(relationships, 'Relationships', 'Relationship')) {
    const target = path.posix.resolve('/xl', textAt(entry, '@Target') ?? '').slice(1);
    paths.set(textAt(entry, '@Id'), target);
    paths.set(textAt(entry, '@Type')?.split('/').at(-1), target);
  }
  return paths;
}

export async function workbookText(zip: Zip): Promise<string> {
  const parts = await unpackParts(zip);
  const workbook = parts.get(WORKBOOK_PART)!;
  const paths = findPaths(parts.get(RELATIONSHIPS_PART) ?? '');
  const partOfType = (type: string): string => parts.get(paths.get(type) ?? `xl/${type}.xml`) ?? '';
  const shared: Shared = {
    strings: Array.from(elementsOf(partOfType('sharedStrings'), 'sst', 'si'), stringOf),
    showsDate: findDateStyles(partOfType('styles')),
    epoch: COUNTS_FROM_1904.test(workbook) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  const sheets = [...elementsOf(workbook, 'sheets', 'sheet')];
  const budget = new TextBudget();
  const tables = sheets.map((sheet) => {
    const name = textAt(sheet, '@name') ?? '';
    const part = paths.get(textAt(sheet, '@id') ?? '') ?? '';
    const xml = parts.get(part);
    if (xml === undefined) throw unreadable(`the sheet ${name} is missing`);
    // Use each XML file of the workbook only once, so that a workbook whose sheets all refer to the
    // same file cannot multiply the work.
    parts.delete(part);
    const text = sheetText(filledRows(xml, shared), budget);
    return sheets.length > 1 ? `# ${name}\n${text}` : text;
  });
  return tables.join('\n');
}
