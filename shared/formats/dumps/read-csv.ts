import { attempt, refusal } from '../../base/failure';
import { quote } from '../../base/text';
import { onPage, type Location } from '../../model/location';
import type { Step, StepList, ValueStep } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import { Section } from '../reading/sections';
import type { Radix } from '../text/cell-number';
import { records, type CsvRecord } from '../text/csv-records';
import { findCsvHeader, radixInTitle, type Column, type CsvHeader } from './csv-header';
import { kindOf, needsRadix, parseCell, showsHex } from './pairs';
import { failedRead } from './printed-value';

const NUMBER_COLUMNS = ['page', 'address', 'value', 'mask'] as const;
const DELAY_WORD = /^(delay|wait|sleep)$/i;

type Radixes = Partial<Record<Column, Radix>>;
type Cells = (column: Column) => string;

function cellsOf({ cells }: CsvRecord, { columns }: CsvHeader): Cells {
  return (column) => {
    const index = columns[column];
    const text = index === undefined ? '' : (cells[index] ?? '');
    // The apostrophe is what keeps a spreadsheet from running text as a formula.
    return text.startsWith("'") ? text.replace(/^'(?=[\s=+\-@\d])/, '') : text;
  };
}

function isDelayRow(cell: Cells): boolean {
  return DELAY_WORD.test(cell('address')) || DELAY_WORD.test(cell('action'));
}

/** Bare numbers are read as their title or their neighbours say, and never by guess. */
function findRadixes(rows: CsvRecord[], header: CsvHeader): Radixes {
  const hexColumns = new Set<Column>();
  const unclear = new Map<Column, string>();
  let hasMarkedAddress = false;
  for (const row of rows) {
    const cell = cellsOf(row, header);
    if (isDelayRow(cell)) continue;
    hasMarkedAddress ||= /^0x/i.test(cell('address'));
    for (const column of NUMBER_COLUMNS) {
      const text = cell(column);
      if (showsHex(text)) hexColumns.add(column);
      else if (needsRadix(text) && !unclear.has(column)) unclear.set(column, text);
    }
  }
  const isHexThroughout = !hasMarkedAddress && [...hexColumns].some((column) => column !== 'page');
  const radixes: Radixes = {};
  for (const column of NUMBER_COLUMNS) {
    const title = header.titles[header.columns[column] ?? -1] ?? '';
    const isHex = isHexThroughout || hexColumns.has(column);
    radixes[column] = radixInTitle(title) ?? (isHex ? 16 : undefined);
    if (!radixes[column] && unclear.has(column)) {
      throw refusal(
        `${quote(unclear.get(column)!)} in the column ${quote(title)} could be hex or decimal`,
        `Add "(hex)" or "(dec)" to the column's title.`,
      );
    }
  }
  return radixes;
}

function toDelay(text: string): Step | string {
  // A comma is the decimal mark in many spreadsheets, but before three digits it may group them.
  const isNumber = /^\d{1,10}(\.\d{1,20}|,(?!\d{3}$)\d{1,20})?(e-\d{1,3})?$/i.test(text);
  if (!isNumber) return `${quote(text)} is not a number of milliseconds`;
  return { kind: 'delay', ms: Number(text.replace(',', '.')) };
}

function toValue(cell: Cells, address: bigint, radixes: Radixes): Step | string {
  const value = parseCell(cell('value'), radixes.value);
  if (value === undefined) return `${quote(cell('value'))} is not a value`;
  const step: ValueStep = { kind: 'value', address, value };
  if (!/^0?$/.test(cell('size'))) step.size = Number(cell('size'));
  const spread = cell('spread').toLowerCase();
  if (spread === 'big' || spread === 'little') step.spread = spread;
  else if (spread !== '') return `${quote(spread)} is neither "big" nor "little"`;
  if (cell('mask') === '') return step;
  const mask = parseCell(cell('mask'), radixes.mask);
  return mask === undefined ? `${quote(cell('mask'))} is not a mask` : { ...step, mask };
}

function toLocation(cell: Cells, radixes: Radixes): Location | string {
  const address = parseCell(cell('address'), radixes.address);
  if (address === undefined) return `${quote(cell('address'))} is not an address`;
  if (cell('page') === '') return address;
  const location = attempt(() => onPage(Number(parseCell(cell('page'), radixes.page)), address));
  return location.ok ? location.value : location.failure.cause;
}

function toRegister(cell: Cells, radixes: Radixes): Step | string {
  if (!/^(w|wr|write)?$/i.test(cell('action'))) return `${quote(cell('action'))} is not a write`;
  const address = toLocation(cell, radixes);
  if (typeof address === 'string') return address;
  if (cell('value') === '' && cell('skipped') !== '') {
    return { kind: 'gap', address, problem: { skipped: true, cause: cell('skipped') } };
  }
  if (cell('error') !== '' || /^x{2,16}$/i.test(cell('value'))) {
    return failedRead(address, /^e[\w ]{1,20}$/i.exec(cell('error'))?.[0]);
  }
  return toValue(cell, address, radixes);
}

/** A delay beside a write follows it. */
function stepsOf(cell: Cells, radixes: Radixes): (Step | string)[] {
  const delay = cell('delay');
  if (isDelayRow(cell)) return [toDelay(delay || cell('value'))];
  if (delay !== '' && cell('address') === '' && cell('value') === '') return [toDelay(delay)];
  const step = toRegister(cell, radixes);
  return /^0?$/.test(delay) ? [step] : [step, toDelay(delay)];
}

/** The rows of several chips or pages would land on each other's addresses. */
function checkAllAlike(rows: CsvRecord[], header: CsvHeader, column: Column): void {
  const index = header.columns[column];
  if (index === undefined) return;
  const kinds = new Set(rows.map((row) => cellsOf(row, header)(column).toLowerCase()));
  kinds.delete('');
  if (kinds.size < 2) return;
  const title = quote(header.titles[index]!);
  throw refusal(`The rows differ in the column ${title}`, 'Keep only those of one chip or page.');
}

/** Pages count if they are numbers, and differ or are marked as hex. Otherwise there may be only one. */
function withUsablePages(rows: CsvRecord[], header: CsvHeader): CsvHeader {
  const pages = new Set(rows.map((row) => cellsOf(row, header)('page')));
  pages.delete('');
  const areNumbers = [...pages].every((page) => /^(0x[\da-f]{1,2}|\d{1,3})$/i.test(page));
  if (areNumbers && (pages.size > 1 || [...pages].some((page) => /^0x/i.test(page)))) return header;
  checkAllAlike(rows, header, 'page');
  return { ...header, columns: { ...header.columns, page: undefined } };
}

function read(text: string, findings: Findings): StepList {
  let header = findCsvHeader(text)!;
  for (const source of header.above) {
    if (/\w/.test(source.text)) findings.ignore(source, 'it stands above the header');
  }
  let start = 0;
  for (let line = 0; line < header.line; line++)
    start = text.indexOf('\n', start) + 1 || text.length;
  const rows: CsvRecord[] = [];
  for (const record of records(text.slice(start), header.delimiter, header.line + 1)) {
    findings.checkSteps(rows.push(record));
  }
  checkAllAlike(rows, header, 'chip');
  header = withUsablePages(rows, header);
  const radixes = findRadixes(rows, header);
  const section = new Section(undefined, findings);
  for (const row of rows) {
    for (const step of stepsOf(cellsOf(row, header), radixes)) section.add(row, step);
  }
  section.listUnused();
  const steps = section.entries.map(({ step }) => step);
  return { kind: header.columns.action === undefined ? kindOf(steps) : 'sequence', steps };
}

export const CSV: Format = {
  name: 'CSV',
  matches: (text) => findCsvHeader(text) !== undefined,
  read,
};
