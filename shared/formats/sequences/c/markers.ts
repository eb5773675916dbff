import { hex } from '../../../base/numbers';
import { quote } from '../../../base/text';
import { Unreadable } from '../../c/cells';
import type { Loops, Rule } from './loops';

/** What a table row does. For a delay, the row's value is the duration in units of `unitMs`. */
export type Meaning = Exclude<Rule, { kind: 'other' }> | { kind: 'write' | 'skip'; size?: number };

export interface Candidate {
  /** The text of the address cell, if it is a single identifier. */
  name?: string;
  address: bigint;
  value: bigint;
  isLast: boolean;
  /** True if the code takes the table's length with ARRAY_SIZE. */
  isCounted: boolean;
  /** True if the table has addresses above 0xff. */
  isWide: boolean;
  /** True if the table ends with a named marker such as REG_NULL, so a plain 0 is not a marker. */
  endsByName: boolean;
  /** True if a row before the last has 0 at this address, which makes no sense for a delay. */
  isAlsoZero: () => boolean;
}

const LAST_LIKELY_BANK = 7n;

const WRITE: Meaning = { kind: 'write' };
const END: Meaning = { kind: 'end' };

const SURE_END =
  /(^|_)(NULL|EOR|EOT|END_?MARK(ER)?|(TABLE|TBL|(REG)?LIST|SEQ|ARRAY|TOK|TOKEN|REGS?)_(END|TERM|TAIL)|END_OF_(TABLE|LIST|SEQ\w*|REGS))$/i;
const SURE_DELAY =
  /(^|_)((TABLE|TBL|LIST|SEQ|TOK|TOKEN)_(WAIT|DELAY|DLY|SLEEP)(_[MU]S)?|REG_DLY|(WAIT|DELAY)_(MS|FLAG|MARK(ER)?))$/i;
const LIKE_END = /(^|_)(END|TERM\w*|TAIL|STOP|LAST)(_|$)/i;
const LIKE_DELAY = /(^|_)([MU]?(DELAY|SLEEP)|DLY|WAIT|PAUSE)(_|$)/i;

function delayNamed(name: string): Meaning {
  return { kind: 'delay', unitMs: /_US$|U(DELAY|SLEEP)/i.test(name) ? 0.001 : 1 };
}

/**
 * Recognises a name that is always an end or delay marker, such as REG_NULL or REG_DLY. The name's
 * value does not matter, so it may be defined in another file.
 */
export function meaningOfName(name: string): Meaning | undefined {
  if (SURE_END.test(name)) return END;
  return SURE_DELAY.test(name) ? delayNamed(name) : undefined;
}

/**
 * Interprets a cell of an action column, such as TOK_WRITE. The cell must be a name, because a
 * plain number does not show what it means.
 */
export function meaningOfAction(cell: string): Meaning {
  const name = /^\w{1,80}$/.test(cell) ? cell : '';
  if (SURE_END.test(name) || LIKE_END.test(name)) return END;
  if (LIKE_DELAY.test(name)) return delayNamed(name);
  if (/(^|_)(SKIP|READ|RESERVED)$/i.test(name)) return { kind: 'skip' };
  const bits = /(?:^|_)(8|16|32)_?BITS?$/i.exec(name)?.[1];
  if (bits !== undefined) return { kind: 'write', size: Number(bits) / 8 };
  if (/(^|_)WRITE$/i.test(name)) return WRITE;
  throw new Unreadable(`the meaning of ${quote(cell)} for a row is unknown`);
}

/**
 * True for an address near the top of the address range. Drivers use these as markers, because
 * chips seldom have registers there.
 */
function isAtTop({ address, isWide }: Candidate): boolean {
  if (!isWide) return address === 0xffn || address === 0xfen;
  return (
    (address >= 0xfffdn && address <= 0xffffn) || address === 0xeeeen || address === 0xffff_ffffn
  );
}

function inDoubt({ address, value }: Candidate): never {
  throw new Unreadable(
    `{${hex(address)}, ${hex(value)}} may be a marker or a write; paste the loop that writes the table too`,
  );
}

function byLikeName(name: string): Meaning | undefined {
  if (LIKE_DELAY.test(name)) return delayNamed(name);
  return LIKE_END.test(name) ? END : undefined;
}

function byRule(row: Candidate, rule: Rule): Meaning {
  const isOdd = isAtTop(row) || row.address === 0n;
  if (rule.kind === 'delay') return rule;
  if (rule.kind === 'other') return byLikeName(row.name ?? '') ?? (isOdd ? inDoubt(row) : WRITE);
  if (rule.value !== undefined && rule.value !== row.value) return WRITE;
  // A loop in the driver stops at this address, but it may be for another table or only search this
  // one. So the row is an end marker only if its position or address suggests that too.
  return row.isCounted || !(row.isLast || isOdd) ? inDoubt(row) : END;
}

/**
 * Classifies a table row as a write or an end marker when no loop in the file explains it. Only
 * well-known end rows, such as a final `{0xff, 0xff}`, count as markers.
 */
function byConvention(row: Candidate): Meaning {
  const { name, address, value, isLast, isCounted, isWide, endsByName } = row;
  if (address === 0n) {
    if (name !== undefined || endsByName || (isCounted && !isWide)) return WRITE;
    if (isLast && value === 0n) return END;
    return isWide ? inDoubt(row) : WRITE;
  }
  if (address === 0xffn && value === 0xffn) return isLast ? END : inDoubt(row);
  if (!isAtTop(row)) return WRITE;
  if (isWide)
    return isLast && (value === 0n || /^f+e?$/.test(value.toString(16))) ? END : inDoubt(row);
  // Many 8-bit chips select their bank with a small number at 0xfe or 0xff.
  if (address === 0xfen || name !== undefined) return WRITE;
  const isBank = value <= 1n || (value <= LAST_LIKELY_BANK && isCounted && row.isAlsoZero());
  return isBank && (!isLast || isCounted) ? WRITE : inDoubt(row);
}

/**
 * Decides whether a register table's row is a write, or an end or delay marker. Throws `Unreadable`
 * if it could be either.
 */
export function meaningOfRow(row: Candidate, loops: Loops): Meaning {
  const rule = loops.rules.get(row.address);
  const named = meaningOfName(row.name ?? '');
  if (named && rule?.kind !== 'delay') return named;
  if (rule) return byRule(row, rule);
  // A name with DELAY or END does not prove that the row is a delay or end marker: real registers
  // have names like SHUTTER_DELAY and X_ADDR_END.
  const like = byLikeName(row.name ?? '');
  if (like && (isAtTop(row) || row.address === 0n)) return like;
  if (!loops.areInFile && /(^|^REG_|_REG_)(DELAY|WAIT|SLEEP|END)$/i.test(row.name ?? ''))
    inDoubt(row);
  const isPlainlyWritten = loops.areInFile && (row.isCounted || (!row.isLast && loops.hasEnd));
  return isPlainlyWritten ? WRITE : byConvention(row);
}
