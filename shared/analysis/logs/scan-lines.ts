// Explains the grid that i2cdetect prints.
import { hex } from '../../base/numbers';
import { inRuns } from '../../base/runs';
import { describeAddress, isEeprom } from '../../model/bus-address';
import type { Findings } from './findings';

const ROW = /^([0-7])0:((?: (?:--|UU|[0-7][\da-f])){1,16})$/;
const COMMAND = /\bi2cdetect(?: -\w+)* (\d+)\b/;
/** How far above a grid its command may be: i2cdetect prints a warning and a question in between. */
const LINES_BEFORE_GRID = 8;
/** A scan in which more addresses answer shows a data line that is held low, and not that many chips. */
const MOST_CHIPS = 40;

interface Row {
  line: number;
  first: number;
  cells: string[];
}

function rowOf(text: string, index: number): Row | [] {
  const [, digit, cells] = ROW.exec(text) ?? [];
  if (digit === undefined) return [];
  const row = { line: index + 1, first: Number(digit) * 16, cells: cells!.trim().split(' ') };
  // In a scan each number is its own address, which tells it from a dump of registers.
  return row.cells.every((cell) => !/\d/.test(cell[0]!) || cell[0] === digit) ? row : [];
}

/**
 * Returns the address of a row's first cell. Mail and forums collapse the blanks of addresses that
 * were not scanned, and in a usual scan those are at the start of the first row and the end of the last.
 */
function startOf({ first, cells }: Row): number | undefined {
  const numbered = cells.findIndex((cell) => /^\d/.test(cell));
  if (numbered !== -1) return parseInt(cells[numbered]!, 16) - numbered;
  if (first === 0 && [8, 13].includes(cells.length)) return 16 - cells.length;
  return cells.length === 16 || (first === 0x70 && cells.length === 8) ? first : undefined;
}

function explainGrid(name: string, rows: Row[], findings: Findings): void {
  const cells = rows.flatMap((row) => {
    const start = startOf(row);
    return row.cells.map((cell, at) => ({
      cell,
      row,
      address: start === undefined ? undefined : start + at,
    }));
  });
  const answering = cells.filter(({ cell }) => /^\d/.test(cell));
  const claimed = cells.filter(({ cell }) => cell === 'UU');
  const { line } = rows[0]!;
  if (answering.length > MOST_CHIPS) {
    findings.observe(name, `${answering.length} addresses answer`, line);
    return findings.suspect(
      name,
      'The data line is held low, which looks like an answer at every address. Check the pull-ups, the cable, and for a chip without power.',
    );
  }
  for (const { cell, row } of answering) {
    const address = parseInt(cell, 16);
    const hint = isEeprom({ address }) ? ', where EEPROMs usually are' : '';
    findings.observe(
      name,
      `a chip without a driver answers at ${describeAddress(address)}${hint}`,
      row.line,
    );
  }
  for (const { address, row } of claimed) {
    const where =
      address === undefined
        ? `an address from ${hex(row.first)} to ${hex(row.first + 15)}`
        : hex(address);
    findings.observe(name, `a driver is bound at ${where} (UU)`, row.line);
  }
  if (answering.length + claimed.length === 0) findings.observe(name, 'no address answers', line);
  if (claimed.length > 0)
    findings.suspect(
      name,
      'UU does not show that a chip answers: i2cdetect skips an address that a driver has.',
    );
  findings.suspect(
    name,
    'A sensor that is missing here may only be switched off. Most answer only while their driver gives them power and a clock, and a failed probe takes both away.',
  );
}

export function explainScans(lines: readonly string[], findings: Findings): void {
  const rows = lines.flatMap(rowOf);
  const grids = inRuns(
    rows,
    (before, row) => row.first === before.first + 16 && row.line - before.line <= 2,
  );
  for (const grid of grids) {
    const cells = grid.flatMap((row) => row.cells);
    const isRamp = cells.every((cell) => /^\d/.test(cell));
    const before = lines.slice(Math.max(grid[0].line - 1 - LINES_BEFORE_GRID, 0), grid[0].line);
    const bus = before.map((text) => COMMAND.exec(text)?.[1]).findLast(Boolean);
    // A register dump can count upwards too, but it has all 16 values in its first row.
    const mayBeDump =
      isRamp && bus === undefined && (grid[0].first > 0 || grid[0].cells.length === 16);
    if (grid.length < 2 || mayBeDump) continue;
    explainGrid(
      bus === undefined
        ? `i2cdetect from line ${grid[0].line}`
        : `i2cdetect of bus ${bus}, from line ${grid[0].line}`,
      grid,
      findings,
    );
  }
}
