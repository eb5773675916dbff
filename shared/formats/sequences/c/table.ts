import { quote } from '../../../base/text';
import type { Step, ValueStep } from '../../../model/sequence-step';
import { stepFault } from '../../../model/step-fault';
import type { Macros } from '../../c/macros';
import type { Findings } from '../../reading/findings';
import type { Line } from '../../reading/lines';
import { Section } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import type { CArray } from './arrays';
import { addressOf, evaluateAs, tryEvaluate, Unreadable } from './cells';
import type { Layout, Role } from './columns';
import { itemsOf } from './items';
import type { Loops } from './loops';
import { meaningOfAction, meaningOfName, meaningOfRow, type Meaning } from './markers';
import { cellsOf, rowsOf, type Cells } from './rows';

export interface CFile {
  macros: Macros;
  loops: Loops;
  comments: Map<number, string>;
  findings: Findings;
}

interface Row extends Line {
  cells: Cells;
}

/** What Regscope writes after a table's opening brace. */
const NOTE = /^(?:(\d\d?)-bit\svalues,\s)?no\send\smarker$/i;

/** For byte-wide first cells. Some drivers put the value first, and the address after it. */
function checkColumnOrder(writes: ValueStep[]): void {
  const wide = writes.filter(({ value }) => value > 0xffn).length;
  if (writes.length >= 4 && wide >= writes.length * 0.9) {
    throw new Unreadable('nothing shows which of its columns is the address');
  }
}

/** Reads one table whole, or not at all. */
export class TableReader {
  /** The line that was being read, for the report if it cannot be. */
  line: number;
  private readonly rows: Row[] = [];
  private readonly note: RegExpExecArray | null;
  private isWide = false;

  constructor(
    private readonly array: CArray,
    private readonly layout: Layout,
    private readonly file: CFile,
  ) {
    this.line = array.line;
    this.note = NOTE.exec(file.comments.get(array.line) ?? '');
  }

  read(): Section {
    this.gatherRows();
    const section = new Section(this.array.name, this.file.findings);
    const to = this.bitsOf('address') === 8 ? { addressBits: 8 } : undefined;
    let hasEnded = false;
    for (const row of this.rows) {
      this.line = row.line;
      const meaning: Meaning | undefined = hasEnded ? undefined : this.meaningOf(row);
      hasEnded ||= meaning?.kind === 'end';
      const steps = meaning ? this.stepsOf(row.cells, meaning) : ['it stands after the end marker'];
      for (const step of steps) {
        const fault = typeof step === 'string' ? undefined : stepFault(step);
        if (fault !== undefined) throw new Unreadable(fault);
        section.add(row, step, to);
      }
    }
    const writes = section.entries.map(({ step }) => step).filter((step) => step.kind === 'value');
    const hasNamedColumns = this.layout.columns?.some(({ name }) => name !== '');
    if (!hasNamedColumns && !this.isWide) checkColumnOrder(writes);
    this.giveSizes(writes);
    return section;
  }

  private gatherRows(): void {
    const { array, file, rows } = this;
    const lineAt = lineCounter(array.body);
    for (const { text, offset } of itemsOf(array.body)) {
      this.line = array.line + lineAt(offset) - 1;
      for (const row of rowsOf(text, file.macros)) {
        const cells = cellsOf(row, this.layout, array);
        file.findings.countRow();
        rows.push({ line: this.line, text, cells });
        this.isWide ||= (tryEvaluate(cells.address ?? '0', file.macros)?.value ?? 0n) > 0xffn;
      }
    }
  }

  private bitsOf(wanted: Role): number | undefined {
    return this.layout.columns?.find(({ role }) => role === wanted)?.bits;
  }

  private number(cells: Cells, role: Role): bigint {
    const cell = cells[role];
    return cell === undefined ? 0n : evaluateAs(cell, this.bitsOf(role), this.file.macros);
  }

  private meaningOf(row: Row): Meaning {
    const { cells } = row;
    const { loops, macros } = this.file;
    const isLast = row === this.rows.at(-1);
    if (cells.address === undefined && cells.value === undefined && isLast && !cells.delayMs) {
      return { kind: 'end' };
    }
    const name = /^[a-z_]\w{0,80}$/i.exec(cells.address ?? '')?.[0];
    const named = meaningOfName(name ?? '') ?? meaningOfName(cells.chip?.slice(-80) ?? '');
    if (named?.kind === 'end') return named;
    if (cells.chip !== this.rows[0]!.cells.chip) {
      throw new Unreadable('its rows are for several pages or chips');
    }
    if (cells.action !== undefined) return meaningOfAction(cells.action);
    if (named && name && !macros.has(name)) return named;
    const { address, size } = addressOf(cells.address ?? '0', macros);
    const isDeclaredPlain = this.note && !loops.rules.has(address);
    if (size || (!named && (this.layout.isKernelType || isDeclaredPlain))) return { kind: 'write' };
    const value = tryEvaluate(cells.value ?? '0', macros)?.value ?? 0n;
    const isCounted = loops.counted.has(this.array.name ?? '');
    return meaningOfRow({ name, address, value, isLast, isCounted, isWide: this.isWide }, loops);
  }

  private stepsOf(cells: Cells, meaning: Meaning): (Step | string)[] {
    if (meaning.kind === 'end') return [];
    if (meaning.kind === 'delay') {
      return [{ kind: 'delay', ms: Number(this.number(cells, 'value')) / (1 / meaning.unitMs) }];
    }
    if (meaning.kind === 'skip') return ['the driver does not write it'];
    const write = this.writeOf(cells, meaning.size);
    const ms = Number(this.number(cells, 'delayMs')) + Number(this.number(cells, 'delayUs')) / 1000;
    return ms > 0 ? [write, { kind: 'delay', ms }] : [write];
  }

  private writeOf(cells: Cells, size: number | undefined): ValueStep {
    if (cells.value === undefined) throw new Unreadable('a row has no value');
    const place = addressOf(cells.address ?? '0', this.file.macros);
    if (!place.size && /^cci_reg_sequence$/i.test(this.array.type ?? '')) {
      throw new Unreadable(`${quote(cells.address ?? '')} has no CCI_REG width`);
    }
    if (!place.size) place.address = this.number(cells, 'address');
    const step: ValueStep = { kind: 'value', ...place, value: this.number(cells, 'value') };
    const stated = size ?? Number(this.number(cells, 'size'));
    // Only Regscope's own tables say whether 8 means bits or bytes.
    if (stated === 8 && !this.note) throw new Unreadable('a width of 8 may be bits or bytes');
    if (stated > 0) step.size ??= stated > 8 ? stated / 8 : stated;
    // As in the drivers that have the column, a mask of 0 writes the whole register.
    const mask = this.number(cells, 'mask');
    return mask === 0n ? step : { ...step, mask };
  }

  /** A 16-bit member may hold bytes, so it gives the size only once a value needs it. */
  private giveSizes(writes: ValueStep[]): void {
    if (this.layout.columns?.some(({ role }) => role === 'size')) return;
    const member = this.bitsOf('value');
    const isProven = member === 8 || (member === 16 && writes.some(({ value }) => value > 0xffn));
    const bits = Number(this.note?.[1] ?? (isProven ? member : 0));
    if (bits === 0) return;
    for (const step of writes) {
      step.size ??= bits / 8;
      const fault = stepFault(step);
      if (fault !== undefined) throw new Unreadable(fault);
    }
  }
}
