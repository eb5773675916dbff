import { refusal } from '../../../base/failure';
import { hex } from '../../../base/numbers';
import { quote } from '../../../base/text';
import type { Step, ValueStep } from '../../../model/sequence-step';
import { stepFault } from '../../../model/step-fault';
import { addressOf, evaluateAs, tryEvaluate, Unreadable } from '../../c/cells';
import type { Item } from '../../c/items';
import type { Macros } from '../../c/macros';
import { destinationOf, type Destination } from '../../reading/chips';
import type { Findings } from '../../reading/findings';
import type { Line } from '../../reading/lines';
import { locationOnPage } from '../../reading/row-steps';
import { Section } from '../../reading/sections';
import { lineCounter } from '../../text/pasted-text';
import type { CArray } from './arrays';
import { bitsOf, type Layout, type Role } from './columns';
import type { Loops } from './loops';
import { meaningOfAction, meaningOfName, meaningOfRow, type Meaning } from './markers';
import { cellsOf, rowsOfArray, type Cells } from './rows';

export interface CFile {
  macros: Macros;
  loops: Loops;
  /** The names of the file's end and delay markers, such as REG_NULL, by their address value. */
  markers: Map<bigint, string>;
  comments: Map<number, string>;
  findings: Findings;
}

interface Row extends Line {
  cells: Cells;
}

/** Matches the comment that Regscope's C export writes after a table's opening brace. */
const NOTE = /^(?:(\d\d?)-bit\svalues,\s)?no\send\smarker$/i;

/** The width of an address in bits, by a row's flag or by its size in bytes or bits. */
const ADDRESS_FLAGS = new Map([
  [0n, 8],
  [1n, 16],
]);
const ADDRESS_SIZES = new Map([
  [1n, 8],
  [2n, 16],
  [8n, 8],
  [16n, 16],
]);

/**
 * Refuses a table whose columns may be swapped, since some drivers put the value first. Call it
 * when the first column holds only bytes: it throws if nearly all the "values" are wider.
 */
function checkColumnOrder(writes: ValueStep[]): void {
  const wide = writes.filter(({ value }) => value > 0xffn).length;
  if (writes.length >= 4 && wide >= writes.length * 0.9) {
    throw new Unreadable('nothing shows which of its columns is the address');
  }
}

/**
 * Asks the user to confirm that a three-byte row is a 16-bit address and a value. The row could
 * also be a page, an address and a value, or an 8-bit address and a 16-bit value.
 */
function confirmSplit(findings: Findings): boolean {
  if ((findings.answers.addressBits ?? 16) !== 16) {
    throw refusal(
      'Rows of three bytes are read only as a 16-bit address and a value',
      'For any other layout, describe a row with a pattern.',
      'givePattern',
      '{ {page}, {address}, {value} }',
    );
  }
  const choices = [{ value: 16, label: 'The high and low byte of a 16-bit address, and a value' }];
  const question = 'What are the three bytes of a row?';
  return findings.ask('addressBits', question, choices, { inDoubt: true }) !== undefined;
}

/** Reads one C table. Throws `Unreadable` if any row cannot be read, so no table is partial. */
export class TableReader {
  /** The line that is being read, for use in the error message. */
  line: number;
  private readonly rows: Row[] = [];
  private readonly varying = new Map<Role, boolean>();
  private readonly note: RegExpExecArray | null;
  private zeroedAddresses?: Set<bigint | undefined>;
  private isWide = false;
  private endsByName = false;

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
    this.endsByName =
      meaningOfName(this.rows.at(-1)?.cells.address?.slice(-80) ?? '')?.kind === 'end';
    const section = new Section(this.array.name, this.file.findings);
    const isSplit = this.has('high');
    const addressBits = isSplit ? 16 : this.bitsOf('address') === 8 ? 8 : undefined;
    if (isSplit) section.confirm = () => confirmSplit(this.file.findings);
    let hasEnded = false;
    for (const row of this.rows) {
      this.line = row.line;
      const meaning: Meaning | undefined = hasEnded ? undefined : this.meaningOf(row);
      hasEnded ||= meaning?.kind === 'end';
      const steps = meaning ? this.stepsOf(row.cells, meaning) : ['it stands after the end marker'];
      for (const step of steps) {
        const fault = typeof step === 'string' ? undefined : stepFault(step);
        if (fault !== undefined) throw new Unreadable(fault);
        section.add(row, step, {
          addressBits,
          ...(meaning?.kind === 'write' && {
            ...this.chipOf(row.cells),
            ...this.addressWidthOf(row.cells),
          }),
        });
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
    const begin = ({ offset }: Item): void => void (this.line = array.line + lineAt(offset) - 1);
    for (const row of rowsOfArray(array, this.layout, file.macros, begin)) {
      const cells = cellsOf(row, this.layout, array);
      if (cells.high !== undefined) cells.address = this.joinBytes(cells);
      file.findings.countRow();
      rows.push({ line: this.line, text: `{${row}}`, cells });
      this.isWide ||= (tryEvaluate(cells.address ?? '0', file.macros)?.value ?? 0n) > 0xffn;
    }
  }

  private joinBytes({ high = '0', address = '0' }: Cells): string {
    const [first, second] = [high, address].map((cell) => evaluateAs(cell, 8, this.file.macros));
    return hex((first! << 8n) | second!);
  }

  /** The addresses to which a row before the last gives 0. */
  private zeroed(): Set<bigint | undefined> {
    const number = (cell = ''): bigint | undefined => tryEvaluate(cell, this.file.macros)?.value;
    return (this.zeroedAddresses ??= new Set(
      this.rows
        .slice(0, -1)
        .filter(({ cells }) => number(cells.value) === 0n)
        .map(({ cells }) => number(cells.address)),
    ));
  }

  private bitsOf(wanted: Role): number | undefined {
    return this.layout.columns?.find(({ role }) => role === wanted)?.bits;
  }

  private has(wanted: Role): boolean {
    return this.layout.columns?.some(({ role }) => role === wanted) ?? false;
  }

  /** True if the column's value differs between rows. A constant page or chip column is ignored. */
  private varies(role: 'page' | 'chip'): boolean {
    const known = this.varying.get(role);
    if (known !== undefined) return known;
    const cells = this.rows
      .map((row) => row.cells[role])
      .filter((cell) => cell !== undefined && !meaningOfName(cell.slice(-80)));
    return this.varying.set(role, new Set(cells).size > 1).get(role)!;
  }

  private chipOf(cells: Cells): Destination {
    if (!this.varies('chip')) return this.soleChip(cells);
    const to = destinationOf(this.number(cells, 'chip'));
    if (typeof to === 'string') throw new Unreadable(to);
    return to;
  }

  /**
   * The chip of a table that has only one. An even address may be in 8-bit form, so it is left out.
   */
  private soleChip({ chip }: Cells): Destination {
    const written = chip === undefined ? 0n : (tryEvaluate(chip, this.file.macros)?.value ?? 0n);
    const to =
      written % 2n === 1n && this.file.findings.answers.busAddress === undefined
        ? destinationOf(written, 7)
        : {};
    return typeof to === 'string' ? {} : to;
  }

  private addressWidthOf(cells: Cells): Destination {
    if (!this.has('isWideAddress') && !this.has('addressSize')) return {};
    const widths = this.has('addressSize') ? ADDRESS_SIZES : ADDRESS_FLAGS;
    const role = this.has('addressSize') ? 'addressSize' : 'isWideAddress';
    const addressBits = widths.get(this.number(cells, role));
    if (addressBits === undefined || this.number(cells, 'address') >> BigInt(addressBits) > 0n)
      throw new Unreadable(`${quote(cells[role] ?? '0')} is not the width of its address`);
    return { addressBits };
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
    const named =
      meaningOfName(name ?? '') ?? meaningOfName((cells.chip ?? cells.page)?.slice(-80) ?? '');
    if (named?.kind === 'end') return named;
    if (cells.action !== undefined) return meaningOfAction(cells.action);
    if (named && name && !macros.has(name)) return named;
    const { address, size } = addressOf(cells.address ?? '0', macros);
    const isDeclaredPlain = this.note && !loops.rules.has(address);
    if (size || (!named && (this.layout.isKernelType || isDeclaredPlain))) return { kind: 'write' };
    const value = tryEvaluate(cells.value ?? '0', macros)?.value ?? 0n;
    const isCounted = loops.counted.has(this.array.name ?? '');
    const { isWide, endsByName } = this;
    const marker = name === undefined && endsByName ? this.file.markers.get(address) : undefined;
    return meaningOfRow(
      {
        name: name ?? marker,
        address,
        value,
        isLast,
        isCounted,
        isWide,
        endsByName,
        isAlsoZero: () => this.zeroed().has(address),
      },
      loops,
    );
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
    const target = addressOf(cells.address ?? '0', this.file.macros);
    if (!target.size && /^cci_reg_sequence$/i.test(this.array.type ?? '')) {
      throw new Unreadable(`${quote(cells.address ?? '')} has no CCI_REG width`);
    }
    if (!target.size) target.address = this.number(cells, 'address');
    if (this.varies('page')) {
      const location = locationOnPage(this.number(cells, 'page'), target.address);
      if (typeof location === 'string') throw new Unreadable(location);
      target.address = location;
    }
    const step: ValueStep = { kind: 'value', ...target, value: this.number(cells, 'value') };
    const stated = size ?? Number(this.number(cells, 'size'));
    // A size of 8 could be bits or bytes. Only Regscope's own tables are known to use bytes.
    if (stated === 8 && !this.note) throw new Unreadable('a width of 8 may be bits or bytes');
    if (stated > 0) step.size ??= stated > 8 ? stated / 8 : stated;
    // A mask of 0 writes the whole register, as in the drivers whose tables have a mask column.
    const mask = this.number(cells, 'mask');
    return mask === 0n ? step : { ...step, mask };
  }

  /**
   * Sets each write's size from the value member's type. A 16-bit member may be used for 8-bit
   * registers, so it counts only if some value is above 0xff.
   */
  private giveSizes(writes: ValueStep[]): void {
    if (this.has('size')) return;
    const member =
      this.layout.isFlat && bitsOf(this.array.type ?? '') === 16 ? 16 : this.bitsOf('value');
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
