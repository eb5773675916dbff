import { hex } from '../../base/numbers';
import { count } from '../../base/text';
import type { GapStep, StepList, ValueStep } from '../../model/sequence-step';
import { stepFault } from '../../model/step-fault';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { linesOf, type Line } from '../reading/lines';
import { chooseNamed } from '../reading/sections';
import { refuseBusScan } from './bus-scan';
import {
  gridPattern,
  layoutOfHeader,
  layoutOfRow,
  V4L2_64_BIT,
  type GridLayout,
} from './grid-layout';
import { parseRow, readRow, spacedVersions, type Grid, type Row } from './grid-rows';
import { errnoIn } from './printed-value';
import { isV4l2Banner, readV4l2Line, V4L2_LINE } from './v4l2-lines';

const LONGEST_LINE = 400;
/**
 * The reason shown for skipping a dump row. Old versions of v4l2-dbg print no cell for a failed
 * read, so the rest of the row moves left.
 */
const SHIFTED = 'a failed read may have moved its cells';

type Cell = ValueStep | GapStep;

interface Dump {
  name: string;
  line: number;
  layout?: GridLayout;
  steps: Cell[];
}

function holds64BitCells(rows: Row[]): boolean {
  const isWide = ({ words }: Row): boolean =>
    words.length <= V4L2_64_BIT.columns && words.every((word) => /^[0-9a-f]{16}$/i.test(word));
  const hasValue = ({ words }: Row): boolean =>
    words.some((word) => errnoIn(BigInt(`0x${word}`), 8) === undefined);
  return rows.every(isWide) && rows.some(hasValue);
}

/** Collects grid rows under their headers, and splits a text into its separate dumps. */
class Dumps {
  readonly list: Dump[] = [];
  private inGrids = new Set<bigint>();
  private readonly failedRows = new Set<bigint>();
  private grid: Grid | undefined;
  private rows: Row[] = [];

  constructor(private readonly findings: Findings) {}

  take(source: Line): void {
    if (source.text.length > LONGEST_LINE) return this.findings.ignore(source, 'it is too long');
    const row = parseRow(source);
    if (row) return this.takeRow(row);
    const layout = layoutOfHeader(source.text);
    if (layout) {
      this.endGrid();
      const versions = spacedVersions(source.text.toLowerCase());
      this.grid = { layout, hasSpacing: versions.some((text) => text.endsWith(layout.header)) };
      return;
    }
    if (isV4l2Banner(source.text)) return;
    const step = readV4l2Line(source.text);
    if (step === undefined) return this.findings.ignore(source, NOT_UNDERSTOOD);
    if (typeof step === 'string') return this.findings.ignore(source, step, false);
    if (this.grid && /failed/i.test(source.text)) {
      const { columns, step: stride } = this.grid.layout;
      this.failedRows.add(step.address - (step.address % BigInt(columns * stride)));
    } else {
      this.endGrid();
    }
    this.findings.countSteps();
    this.findings.understood++;
    (this.list.at(-1) ?? this.begin(source.line)).steps.push(step);
  }

  endGrid(): void {
    const { rows } = this;
    if (!this.grid || rows.length === 0) return;
    this.rows = [];
    const is64Bit = this.grid.layout.header === V4L2_64_BIT.header && holds64BitCells(rows);
    const grid = is64Bit ? { ...this.grid, layout: V4L2_64_BIT } : this.grid;
    const steps = rows.flatMap((row, index) => {
      const isShifted = this.failedRows.has(row.address) && row.words.length < grid.layout.columns;
      const cells = isShifted ? SHIFTED : readRow(rows, index, grid);
      const fault = typeof cells === 'string' ? cells : stepFault(cells.at(-1)!);
      if (fault !== undefined) this.findings.list(row, fault, true);
      else this.findings.understood++;
      return fault === undefined && typeof cells !== 'string' ? cells : [];
    });
    if (steps.length > 0) this.add(steps, grid.layout, rows[0]!.line);
  }

  private takeRow(row: Row): void {
    if (row.address <= (this.rows.at(-1)?.address ?? -1n)) this.endGrid();
    const layout = this.grid?.layout ?? layoutOfRow(row.addressDigits, row.words);
    if (!layout) return this.findings.ignore(row, 'no header shows what its columns are', true);
    if (row.address % BigInt(layout.columns * layout.step) !== 0n) {
      return this.findings.ignore(row, 'its address is not aligned to the rows of this dump', true);
    }
    this.grid ??= { layout, hasSpacing: false };
    this.findings.countSteps(Math.min(row.words.length, layout.columns));
    this.rows.push(row);
  }

  private begin(line: number): Dump {
    const dump = { name: `dump ${this.list.length + 1}`, line, steps: [] };
    this.findings.checkSections(this.list.push(dump));
    this.inGrids = new Set();
    return dump;
  }

  /**
   * Appends a grid to the current dump, or starts a new dump if the layout changes or an address
   * repeats. A repeated address comes from another chip or another time.
   */
  private add(steps: Cell[], layout: GridLayout, line: number): void {
    const last = this.list.at(-1);
    const goesOn =
      last &&
      (last.layout ?? layout) === layout &&
      !steps.some(({ address }) => this.inGrids.has(address));
    const dump = goesOn ? last : this.begin(line);
    dump.layout = layout;
    for (const step of steps) {
      dump.steps.push(step);
      this.inGrids.add(step.address);
    }
  }
}

function swapBytes(step: Cell): Cell {
  if (step.kind === 'gap') return step;
  return { ...step, value: ((step.value & 0xffn) << 8n) | (step.value >> 8n) };
}

/**
 * Asks whether to swap the bytes of 16-bit values. i2cdump takes the first byte on the wire as the
 * low byte, but most sensors send the high byte first.
 */
function inWordOrder(steps: Cell[], findings: Findings): Cell[] {
  const example = steps.find((step) => step.kind === 'value' && step.value % 0x101n !== 0n);
  const shown = (step: Cell | undefined): string =>
    step?.kind === 'value' ? `: ${hex(step.address)} = ${hex(step.value, 2)}` : '';
  const order = findings.ask(
    'wordOrder',
    'Which byte of each word is the high one?',
    [
      { value: 'as-printed', label: `As printed${shown(example)}` },
      { value: 'swapped', label: `Swapped${shown(example && swapBytes(example))}` },
    ],
    { usual: 'as-printed' },
  );
  return order === 'swapped' ? steps.map(swapBytes) : steps;
}

function read(text: string, findings: Findings): StepList | undefined {
  const dumps = new Dumps(findings);
  for (const line of linesOf(text)) dumps.take(line);
  dumps.endGrid();
  const describe = ({ steps, line }: Dump): string =>
    `${count(steps.length, 'register')} from line ${line}`;
  // With only one dump, ignore any table name that the user gave: it may be meant for another file.
  const dump =
    dumps.list.length > 1
      ? chooseNamed(dumps.list, 'Which dump?', describe, findings)
      : dumps.list[0];
  if (!dump) return undefined;
  refuseBusScan(text, dump.steps);
  if (dump.layout?.tool !== 'i2cdump') return { kind: 'dump', steps: dump.steps };
  const steps = dump.layout.size === 2 ? inWordOrder(dump.steps, findings) : dump.steps;
  return { kind: 'dump', addressBits: 8, steps };
}

const V4L2_GRID = gridPattern('v4l2-dbg');
const I2C_GRID = gridPattern('i2cdump');

export const V4L2_DBG_OUTPUT: Format = {
  name: 'v4l2-dbg output',
  matches: (text) => V4L2_GRID.test(text) || V4L2_LINE.test(text),
  read,
};

export const I2CDUMP_OUTPUT: Format = {
  name: 'i2cdump output',
  matches: (text) => I2C_GRID.test(text),
  read,
};
