import { refusal } from '../../../base/failure';
import { MAX_REGISTERS } from '../../../base/limits';
import { count, quote } from '../../../base/text';
import type { Radix } from '../../text/cell-number';
import { records } from '../../text/csv-records';
import type { Draft } from '../draft/draft';
import { splitRange } from './cells';
import { radixInTitle, type Column, type Header } from './header';

/** A row's cells by their meaning. Those that the table lacks are empty. */
export type Row = Record<Exclude<Column, 'register' | 'msb' | 'lsb'>, string> & {
  line: number;
  text: string;
};

function listUnusedColumns({ titles, columns, line }: Header, draft: Draft): void {
  const used = new Set(Object.values(columns));
  for (const [index, title] of titles.entries()) {
    if (title !== '' && !used.has(index)) draft.ignore(line, title, 'this column is not used');
  }
}

export function readRows(text: string, header: Header, draft: Draft): Row[] {
  const { columns, titles, delimiter } = header;
  listUnusedColumns(header, draft);
  const rows: Row[] = [];
  for (const record of records(text.slice(header.end), delimiter, header.line + 1)) {
    const cell = (column: Column): string => {
      const index = columns[column];
      return index === undefined ? '' : (record.cells[index] ?? '');
    };
    // A table that runs over several pages repeats its header.
    if (cell('address') === titles[columns.address!]) continue;
    const bits = cell('bits') || [cell('msb'), cell('lsb')].filter((end) => end !== '').join(':');
    rows.push({
      line: record.line,
      text: record.text,
      address: cell('address'),
      name: cell('name'),
      field: cell('field'),
      bits,
      size: cell('size'),
      access: cell('access'),
      reset: cell('reset'),
      description: cell('description'),
      page: cell('page'),
    });
    if (rows.length > MAX_REGISTERS) {
      throw refusal(`The table has more than ${count(MAX_REGISTERS, 'row')}`);
    }
  }
  return rows;
}

function parsePage({ page, line }: Row): number {
  // Longer runs of bare digits could be hex or decimal.
  const digits = /^(?:page|bank|p)? ?(\d|0x[\da-f]{1,2})$/i.exec(page)?.[1];
  if (digits !== undefined) return Number(digits);
  throw refusal(
    `The page ${quote(page)} on line ${line} is not understood`,
    'Write the number that selects it, such as 1 or 0x20.',
  );
}

/** Empty unless the table has several pages. A blank cell goes on with the page above. */
export function pagesOfRows(rows: Row[]): Map<Row, number> {
  const pages = new Map<Row, number>();
  const stated = new Set(rows.map(({ page }) => page).filter((page) => page !== ''));
  if (stated.size < 2) return pages;
  let current: number | undefined;
  for (const row of rows) {
    if (row.page !== '') current = parsePage(row);
    if (current !== undefined) pages.set(row, current);
  }
  return pages;
}

/** Hex if the title or any address shows it. Bare digits alone could be either, so they refuse. */
export function addressRadix(rows: Row[], title: string): Radix {
  const stated = radixInTitle(title);
  if (stated) return stated;
  let doubtful: Row | undefined;
  for (const row of rows) {
    const ends = splitRange(row.address);
    if (!ends.every((end) => /^(r?0x|\$|\d*'h)?[0-9a-f]+ ?h?$/i.test(end))) continue;
    // A word such as "ADC" heads a section more often than it is an address.
    const isRegister = row.name !== '';
    if (isRegister && ends.some((end) => /\D/.test(end))) return 16;
    if (ends.some((end) => Number(end) > 9)) doubtful ??= row;
  }
  if (!doubtful) return 16;
  throw refusal(
    `The address ${quote(doubtful.address)} on line ${doubtful.line} could be hex or decimal`,
    `Name the column ${quote(`${title} (hex)`)} or ${quote(`${title} (dec)`)}.`,
  );
}
