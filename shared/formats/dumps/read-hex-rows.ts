// Reads generic rows of hex values after an address, as ipctool and many drivers' logs print them.
import { count } from '../../base/text';
import type { Step, StepList } from '../../model/sequence-step';
import { stepsForChips } from '../reading/chips';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { linesOf, type Line } from '../reading/lines';
import { failedRead } from '../reading/row-steps';
import { chooseNamed, Section } from '../reading/sections';
import { refuseBusScan } from './bus-scan';
import { clientIn } from './list-lines';
import { printedValue } from './printed-value';

const LONGEST_LINE = 400;
const SHORTEST_FULL_ROW = 4;
const CELL = /^(?:0x)?([0-9a-f]{2}|[0-9a-f]{4}|[0-9a-f]{8}|xx|xxxx),?$/i;
/** Matches the address at the start of a row. ipctool prints only the colon for address 0. */
const LABEL = /(?:^|(?<=[\s[]))(?:0x)?([0-9a-f]{1,16})\]?: +|^ *: +/gi;
const SIGN = /:[ \t]{1,8}(?:(?:0x)?[0-9a-fx]{2,8},?[ \t]{1,8}){3}(?:0x)?[0-9a-fx]{2,8}\b/i;
const COLUMN_TITLES = /^\s*(?:0?0\s+)0?[124]\s[\s\da-f]*$/i;

interface HexRow extends Line {
  /** The text before the address, such as a device name. */
  prefix: string;
  address: bigint;
  cells: string[];
}

/**
 * The hex cells of a row, without its ASCII column. That column starts at "|" or ">", or is
 * whatever follows a full row of 8, 16 or 32 cells.
 */
function cellsIn(rest: string): string[] | undefined {
  const words = rest
    .split(/\s[|>]/)[0]!
    .trim()
    .split(/\s+/);
  const end = words.findIndex((word) => !CELL.test(word));
  const cells = words.slice(0, end === -1 ? undefined : end).map((word) => CELL.exec(word)![1]!);
  const isFull = [8, 16, 32].includes(cells.length);
  return cells.length > 0 && (end === -1 || isFull) ? cells : undefined;
}

function parseRow({ line, text }: Line): HexRow | undefined {
  if (text.length > LONGEST_LINE) return undefined;
  const spaced = text.replaceAll('\t', ' ');
  for (const { 0: label, 1: digits = '0', index } of spaced.matchAll(LABEL)) {
    const cells = cellsIn(spaced.slice(index + label.length));
    const prefix = spaced.slice(0, index).trim();
    if (cells) return { line, text, prefix, address: BigInt(`0x${digits}`), cells };
  }
  return undefined;
}

/**
 * Splits rows of hex values into separate dumps. Rows belong to one dump as long as they have the
 * same log prefix (such as a device name) and their addresses increase.
 */
function splitDumps(rows: HexRow[], findings: Findings): HexRow[][] {
  const open = new Map<string, HexRow[]>();
  const dumps: HexRow[][] = [];
  for (const row of rows) {
    const logPrefix = row.prefix.replace(/[\d:.-]*\d[.:]\d+/g, '');
    const dump = open.get(logPrefix);
    if (dump && row.address > dump.at(-1)!.address) {
      dump.push(row);
    } else {
      open.set(logPrefix, [row]);
      findings.checkSections(dumps.push(open.get(logPrefix)!));
    }
  }
  return dumps;
}

/**
 * Infers from a hex dump's row addresses how far the address advances per cell: by 1, or by the
 * cell's `size` in bytes. Undefined if neither fits.
 */
function findStep(rows: HexRow[], columns: number, size: number): number | undefined {
  const distances = rows.slice(1).map(({ address }, index) => address - rows[index]!.address);
  if (distances.length === 0) return size === 1 ? 1 : undefined;
  const fits = (step: number): boolean => {
    const span = BigInt(columns * step);
    return (
      distances.every((each) => each % span === 0n) && (size === 1 || distances.includes(span))
    );
  };
  return [1, size].find(fits);
}

function stepsOf({ address, cells }: HexRow, step: number, size: number): Step[] | string {
  const steps = cells.map((cell, column) => {
    const at = address + BigInt(column * step);
    return /^x/i.test(cell) ? failedRead(at) : printedValue(at, BigInt(`0x${cell}`), size);
  });
  const fit = steps.every(
    (each, column) => each.kind === 'gap' || cells[column]!.length === size * 2,
  );
  return fit ? steps : 'its cells do not fit the columns';
}

function toSection(rows: HexRow[], name: string, findings: Findings): Section {
  const section = new Section(name, findings);
  const columns = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const size = Math.min(...rows[0]!.cells.map((cell) => cell.length)) / 2;
  const step = columns < SHORTEST_FULL_ROW ? undefined : findStep(rows, columns, size);
  for (const row of rows) {
    // Only the last row may be short. In any other row, we cannot know which cells are missing.
    const isShort = row.cells.length < columns && row !== rows.at(-1);
    let steps = step
      ? stepsOf(row, step, size)
      : 'the rows do not show how far apart their cells lie';
    if (step && isShort) steps = 'cells are missing, and nothing shows which';
    if (typeof steps === 'string') section.leaveOut(row, steps, true);
    else for (const each of steps) section.add(row, each, { busAddress: clientIn(row.prefix) });
  }
  return section;
}

function read(text: string, findings: Findings): StepList | undefined {
  const rows: HexRow[] = [];
  for (const source of linesOf(text)) {
    const row = parseRow(source);
    if (row) findings.checkSteps(rows.push(row));
    else if (!COLUMN_TITLES.test(source.text.slice(0, LONGEST_LINE)))
      findings.ignore(source, NOT_UNDERSTOOD);
  }
  const all = splitDumps(rows, findings).map((dump, index) =>
    toSection(dump, `dump ${index + 1}`, findings),
  );
  const { busAddress = findings.hints.busAddress } = findings.answers;
  const usable = all.filter(({ writes }) => writes > 0);
  const ofChip = usable.filter(({ entries }) => entries[0]!.busAddress === (busAddress ?? -1));
  const dumps = ofChip.length > 0 ? ofChip : usable;
  const describe = ({ entries }: Section): string =>
    `${count(entries.length, 'register')} from line ${entries[0]!.line}`;
  const dump = dumps.length > 1 ? chooseNamed(dumps, 'Which dump?', describe, findings) : dumps[0];
  for (const section of all) if (section === dump || section.writes === 0) section.listUnused();
  for (const other of usable.filter((each) => !dumps.includes(each)))
    findings.note(other.entries[0]!, 'it begins a dump of another chip');
  const list = dump && stepsForChips(dump.entries, findings);
  if (list) refuseBusScan(text, list.steps);
  return list && { kind: 'dump', ...list };
}

export const HEX_ROWS: Format = {
  name: 'rows of hex values',
  matches: (text) => SIGN.test(text),
  read,
};
