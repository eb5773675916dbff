import { linesOf, type Line } from '../reading/lines';
import type { Radix } from '../text/cell-number';
import { splitCells } from '../text/csv-records';

const DELIMITERS = [',', ';', '\t'];
const SEARCHED_LENGTH = 65_536;
const LONGEST_TITLE = 80;

const TITLES = {
  address: /^((reg|register|sub) ?)?(addr|address|offset)$/,
  register: /^(reg|register)$/,
  value: /^((reg|register) ?)?(val|value|data)$/,
  size: /^(size|bytes)$/,
  spread: /^spread$/,
  mask: /^(bit ?)?mask$/,
  delay: /^(delay|wait|sleep)( ms)?$/,
  error: /^error$/,
  skipped: /^skipped$/,
  action: /^(action|op|operation|command|cmd)$/,
  chip: /^((slave|i2c|bus|chip|device|dev) ?(addr|address|id)|slave)$/,
  page: /^(page|bank)$/,
};

export type Column = keyof typeof TITLES;

export interface CsvHeader {
  line: number;
  delimiter: string;
  columns: Partial<Record<Column, number>>;
  titles: string[];
  /** What stands above it. */
  above: Line[];
}

export function radixInTitle(title: string): Radix | undefined {
  if (/(^|[^a-z])hex/i.test(title)) return 16;
  return /(^|[^a-z])dec/i.test(title) ? 10 : undefined;
}

function columnOf(title: string): Column | undefined {
  if (title.length > LONGEST_TITLE) return undefined;
  const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const key = words.filter((word) => !/^(in|hex|hexadecimal|dec|decimal)$/.test(word)).join(' ');
  return (Object.keys(TITLES) as Column[]).find((column) => TITLES[column].test(key));
}

function findColumns(titles: string[]): CsvHeader['columns'] | undefined {
  // A line of a log, such as "reg 0x10 val 0x01", has the same words.
  if (titles.some((title) => /^0x[0-9a-f]/i.test(title))) return undefined;
  const columns: CsvHeader['columns'] = {};
  for (const [index, title] of titles.entries()) {
    const column = columnOf(title);
    if (column) columns[column] ??= index;
  }
  // Beside an address, "Register" is the name.
  columns.address ??= columns.register;
  return columns.address === undefined || columns.value === undefined ? undefined : columns;
}

/** The first line that names an address column and a value column. */
export function findCsvHeader(text: string): CsvHeader | undefined {
  const above: Line[] = [];
  for (const source of linesOf(text.slice(0, SEARCHED_LENGTH))) {
    for (const delimiter of DELIMITERS) {
      const titles = splitCells(source.text, delimiter) ?? [];
      const columns = findColumns(titles);
      if (columns) return { line: source.line, delimiter, columns, titles, above };
    }
    above.push(source);
  }
  return undefined;
}
