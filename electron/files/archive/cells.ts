// Reads the non-empty cells of a worksheet, each as the text that is stored for it.
import { children, elementsOf, textAt, unreadable, type Element } from './elements';

/** Workbook-wide data that cells refer to: shared strings, date styles and the date epoch. */
export interface Shared {
  strings: string[];
  /** Whether each cell style formats its number as a date, by style index. */
  showsDate: boolean[];
  /** The day that a date's serial number counts from, in milliseconds since 1970. */
  epoch: number;
}

export interface SheetRow {
  /** The row number, counted from 1. The column numbers in `cells` also count from 1. */
  number: number;
  cells: Map<number, string>;
}

const DAY_MS = 86_400_000;
/** The built-in number formats that show a date or a time (ECMA-376, 18.8.30). */
const DATE_FORMAT_ID = /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]|7[1-9]|8[01])$/;
const LITERAL_IN_FORMAT = /"[^"]{0,255}"|\\.|\[[^\]]{0,255}\]|(?<=s)\.0+/gi;

/** The text of a string item. Joins rich-text runs, and decodes escapes such as `_x000D_`. */
export function stringOf(item: Element | undefined): string {
  const texts = [item, ...children(item, 'r')].flatMap((run) => children(run, 't'));
  return texts
    .map((text) => textAt(text, '#text') ?? '')
    .join('')
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function findDateStyles(styles: string): boolean[] {
  const custom = new Map<string | undefined, boolean>();
  for (const format of elementsOf(styles, 'numFmts', 'numFmt')) {
    const code = (textAt(format, '@formatCode') ?? '').replace(LITERAL_IN_FORMAT, '');
    custom.set(textAt(format, '@numFmtId'), /[dmyhs]/i.test(code) && !/[0#?]/.test(code));
  }
  return Array.from(elementsOf(styles, 'cellXfs', 'xf'), (style) => {
    const id = textAt(style, '@numFmtId');
    return custom.get(id) ?? DATE_FORMAT_ID.test(id ?? '');
  });
}

/**
 * Describes a date cell in words, so that it is never read as a number. A spreadsheet may have
 * turned a bit range such as "3-0" into that date.
 */
function describeDate(time: number | string): string {
  return `the date ${new Date(time).toLocaleDateString('sv', { timeZone: 'UTC' })}`;
}

function textOf(cell: Element, { strings, showsDate, epoch }: Shared): string {
  const type = textAt(cell, '@t') ?? 'n';
  if (type === 'inlineStr') return stringOf(children(cell, 'is')[0]);
  const stored = textAt(children(cell, 'v')[0], '#text') ?? '';
  if (stored === '') return '';
  if (type === 'b') return String(stored === '1');
  if (type === 'd') return describeDate(stored);
  if (type === 'n' && showsDate[Number(textAt(cell, '@s'))])
    return describeDate(epoch + Number(stored) * DAY_MS);
  const text = type === 's' ? strings[Number(stored)] : stored;
  if (text === undefined) throw unreadable('a cell refers to a text that is missing');
  return text;
}

/** The column number, counted from 1, of a cell reference such as `AB12`. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(reference)?.[0];
  return letters?.split('').reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
}

/**
 * Yields a sheet's non-empty rows. A row or cell without an `r` attribute follows the previous one.
 */
export function* filledRows(sheet: string, shared: Shared): Generator<SheetRow> {
  let number = 0;
  for (const row of elementsOf(sheet, 'sheetData', 'row')) {
    const stated = Number(textAt(row, '@r') ?? number + 1);
    if (!(stated > number)) throw unreadable('its rows are out of order');
    number = stated;
    const cells = new Map<number, string>();
    let column = 0;
    for (const cell of children(row, 'c')) {
      column = columnOf(textAt(cell, '@r')) ?? column + 1;
      const text = textOf(cell, shared).trim();
      if (text !== '') cells.set(column, text);
    }
    if (cells.size > 0) yield { number, cells };
  }
}
