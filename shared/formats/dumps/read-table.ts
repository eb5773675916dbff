import { hex } from '../../base/numbers';
import { quote } from '../../base/text';
import type { StepList } from '../../model/sequence-step';
import { stepsForChips } from '../reading/chips';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import { linesOf } from '../reading/lines';
import { roleOfName, type Role } from '../reading/roles';
import type { Cells } from '../reading/row-steps';
import { onChosenPage, sectionsOfRows, type Row, type RowRules } from '../reading/rows';
import { readSequence, withLikelyKind, type Section } from '../reading/sections';
import { parsePageCell, radixInTitle } from '../text/cell-number';
import type { CsvRecord } from '../text/csv-records';
import { findTables, OF_OTHER_KIND, type TextTable } from '../text/tables';
import { findActionColumn, findColumns, findMapColumn, type Columns } from './table-columns';

const SAMPLED_ROWS = 1000;
/**
 * Matches the titles of columns, such as defaults and notes, that can be ignored without losing a
 * write.
 */
const OTHER_VALUES =
  /default|reset|por\b|old|prev|before|read|expect|orig|value|data|note|comment|desc/i;

type Table = TextTable<Columns>;
type Roles = Columns['roles'];

function toRow({ line, text, cells: texts }: CsvRecord, roles: [Role, number][]): Row {
  const cells: Cells = {};
  for (const [role, index] of roles) {
    const cell = texts[index];
    // Remove the leading apostrophe that stops a spreadsheet from running the cell as a formula.
    if (cell) cells[role] = cell.startsWith("'") ? cell.replace(/^'(?=[\s=+\-@\d])/, '') : cell;
  }
  return { line, text, cells };
}

/**
 * Normalises a table's register-page column in place. Pages with names rather than numbers become
 * separate register maps. A page number that is the only one is dropped, unless it has 0x.
 */
function settlePages(rows: Row[], title: string): void {
  const registers = rows.filter(({ cells }) => /^\w*\d/.test(cells.address ?? ''));
  const stated = [...new Set(registers.flatMap(({ cells }) => cells.page ?? []))];
  const isNumber = (page: string): boolean =>
    /^\d{1,3}$/.test(page) || parsePageCell(page) !== undefined;
  const areNumbers = stated.every(isNumber);
  const count = stated.length > 1 || stated.some((page) => /^0x/i.test(page));
  // A blank page cell repeats the page above, except under the exact title "page": in Regscope's
  // own CSV, a blank cell means that the register has no page.
  const repeatsPageAbove = title !== 'page';
  let above: string | undefined;
  for (const { cells } of rows) {
    const page = (above = cells.page ?? (repeatsPageAbove ? above : undefined));
    if (page === undefined) continue;
    const number = parsePageCell(page);
    if (!areNumbers) cells.map = [cells.map, page].filter(Boolean).join(' ');
    cells.page = areNumbers && count ? (number === undefined ? page : hex(number)) : undefined;
  }
}

function rulesOf({ titles }: Table, roles: Roles): RowRules {
  const title = (role: Role): string => titles[roles[role] ?? -1] ?? '';
  const stated = (Object.keys(roles) as Role[]).map((role) => [role, radixInTitle(title(role))]);
  return {
    radixes: Object.fromEntries(stated) as RowRules['radixes'],
    describe: (role) => ({
      place: `in the column ${quote(title(role))}`,
      cure: `Add "(hex)" or "(dec)" to the column's title.`,
    }),
  };
}

/** Reports unused columns that hold hex numbers, since they may be masks or pages. */
function listUnusedNumbers(
  { titles, columns, line }: Table,
  records: CsvRecord[],
  map: number | undefined,
  findings: Findings,
): void {
  const used = new Set([...Object.values(columns.roles), ...columns.values, map]);
  const width = records
    .slice(0, SAMPLED_ROWS)
    .reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (let column = 0; column < width; column++) {
    const title = titles[column] || `column ${column + 1}`;
    // A repeated column title means a second table beside the first, or another sensor mode.
    const isRepeated = titles.indexOf(title) < column && roleOfName(title) !== undefined;
    const number = isRepeated ? /\w/ : /^0x[\da-f]+$/i;
    const hasNumbers = records
      .slice(0, SAMPLED_ROWS)
      .some(({ cells }) => number.test(cells[column] ?? ''));
    const isLost = isRepeated || !OTHER_VALUES.test(title);
    if (hasNumbers && !used.has(column))
      findings.list({ line, text: title }, 'its numbers are not used', isLost);
  }
}

function sectionsOfTable(table: Table, name: string | undefined, findings: Findings): Section[] {
  const { titles, columns, above } = table;
  for (const { line, text } of linesOf(above.text)) {
    const isHeading = /^#+ /.test(text) && text.endsWith(table.name ?? '\n');
    if (/\w/.test(text) && !isHeading)
      findings.ignore({ line: line + above.line - 1, text }, 'it is above the header row');
  }
  for (const heading of table.otherHeadings) findings.note(heading, OF_OTHER_KIND);
  const records: CsvRecord[] = [];
  for (const record of table.rows()) findings.checkSteps(records.push(record));
  const action = columns.roles.action ?? findActionColumn(records, titles);
  if (action !== undefined) columns.roles.action = action;
  const map = columns.roles.map ?? findMapColumn(records, titles, columns);
  listUnusedNumbers(table, records, map, findings);
  return columns.values.flatMap((value) => {
    const roles = { ...columns.roles, value, ...(map !== undefined && { map }) };
    const pairs = Object.entries(roles) as [Role, number][];
    const rows = records.map((record) => toRow(record, pairs));
    if (roles.page !== undefined) settlePages(rows, titles[roles.page]!);
    const own = [name, columns.values.length > 1 && titles[value]].filter(Boolean).join(': ');
    return sectionsOfRows(rows, own || undefined, rulesOf(table, roles), findings);
  });
}

/**
 * Imports a file's only table. Ignores any table name from the user: it may be for another file.
 */
function soleList(section: Section, findings: Findings): Omit<StepList, 'kind'> | undefined {
  section.listUnused();
  return stepsForChips(section.entries, findings);
}

function read(text: string, findings: Findings): StepList | undefined {
  const tables = findTables(text, findColumns);
  const sections = tables.flatMap((table) =>
    sectionsOfTable(table, tables.length > 1 ? table.name : undefined, findings),
  );
  const isSole = sections.length === 1;
  const list = isSole
    ? soleList(sections[0]!, findings)
    : readSequence(sections, 'Which table or map?', findings);
  if (!list) return undefined;
  const hasActions = tables.some(({ columns }) => columns.roles.action !== undefined);
  const whole: StepList = hasActions ? { ...list, kind: 'sequence' } : withLikelyKind(list);
  return isSole ? onChosenPage(whole, findings) : whole;
}

export const TABLE: Format = {
  name: 'CSV',
  matches: (text) => findTables(text, findColumns).length > 0,
  read,
};
