// Converts the parsed lines of a register list or a log to steps.
import type { Step, ValueStep } from '../../model/sequence-step';
import { destinationOf, type Destination } from '../reading/chips';
import { NOT_UNDERSTOOD } from '../reading/format';
import { isBare, needsRadix, parseCell, showsHex } from '../reading/numbers';
import { failedRead, inBits, locationOnPage } from '../reading/row-steps';
import type { Section } from '../reading/sections';
import { parsePageCell } from '../text/cell-number';
import { findFailedPairs } from './failed-accesses';
import { directionsAmong, judgeAmong } from './list-evidence';
import { clientIn, isPair, type FailureReport, type ListLine, type Pair } from './list-lines';
import { errnoIn, printedValue } from './printed-value';

export const REGMAP_LINE = /^[0-9a-f]{1,16}:[ \t]{1,8}(?:[0-9a-fx]{2}){1,8}$/i;
const FAILURE = 'it reports a failure';
const NARROW_VALUE = /^(?:0x)?[0-9a-f]{1,4}h?$/i;
/** The widest register, in bytes, for which a 32-bit negative errno cannot be a real value. */
const NARROW_SIZE = 2;

/** How the numbers of a list are written. */
interface Notation {
  hasHexValues: boolean;
  hasHexAddresses: boolean;
  /** The number of hex digits in every value. Set only for a regmap dump. */
  digits?: number;
  /**
   * True if the list's registers are at most 16 bits wide, so that a value such as 0xfffffffb is
   * the negative errno of a failed read.
   */
  showsErrnos: boolean;
}

/**
 * The hex digits per value if the lines are a regmap debugfs dump, which pads all values to one
 * width; otherwise undefined. The last line may differ, because it may have been cut off.
 */
function regmapDigits(pairs: Pair[]): number | undefined {
  const digits = pairs[0]?.value.length;
  const whole = pairs.length > 2 ? pairs.slice(0, -1) : pairs;
  const isUniform = whole.every(
    ({ text, value }) => value.length === digits && REGMAP_LINE.test(text.trim()),
  );
  return isUniform ? digits : undefined;
}

function hasErrnos(pairs: Pair[]): boolean {
  const wide = pairs.filter(({ value }) => !NARROW_VALUE.test(value) && !/^x/i.test(value));
  const isErrno = ({ value }: Pair): boolean =>
    errnoIn(parseCell(value, 16) ?? 0n, NARROW_SIZE) !== undefined;
  // 0xffffffff alone does not prove an errno: it may be the real value of a 32-bit register whose
  // neighbours are printed without padding.
  const isPlainErrno = (pair: Pair): boolean =>
    !/f{8}h?$/i.test(pair.value) || clientIn(pair.prefix) !== undefined;
  const hasNarrow = wide.length < pairs.length || wide.some(({ prefix }) => clientIn(prefix));
  return hasNarrow && wide.every(isErrno) && wide.some(isPlainErrno);
}

function notationOf(pairs: Pair[], isProgram: boolean): Notation {
  const digits = regmapDigits(pairs);
  return {
    digits,
    hasHexValues: digits !== undefined || pairs.some(({ value }) => showsHex(value)),
    hasHexAddresses: pairs.some(({ address }) => showsHex(address)),
    showsErrnos: !isProgram && hasErrnos(pairs),
  };
}

function withPageAndBits(
  step: Exclude<Step, { kind: 'delay' }>,
  { bits, page }: Pair,
): Step | string {
  const number = page === undefined ? undefined : parsePageCell(page);
  if (page !== undefined && number === undefined) return `its page could be hex or decimal`;
  const address =
    number === undefined ? step.address : locationOnPage(BigInt(number), step.address);
  if (typeof address === 'string') return address;
  if (bits === undefined || step.kind === 'gap') return { ...step, address };
  return inBits({ ...step, address }, bits);
}

function toStep(pair: Pair, notation: Notation, hasFailed: boolean): Step | string {
  const { hasHexValues, hasHexAddresses, digits, showsErrnos } = notation;
  const isHex = hasHexValues || (hasHexAddresses && isBare(pair.address));
  const radix = isHex ? 16 : undefined;
  const address = parseCell(pair.address, radix);
  if (address !== undefined && (hasFailed || /^x/i.test(pair.value)))
    return withPageAndBits(failedRead(address), pair);
  // A value for a bit range is as likely binary or decimal as hex, so do not assume the list's
  // radix.
  const value = parseCell(pair.value, pair.bits === undefined ? radix : undefined);
  if (address === undefined || value === undefined) {
    const unclear = [pair.address, pair.value].find(needsRadix);
    return unclear && !isHex
      ? `${unclear} could be hex or decimal: write it with 0x`
      : NOT_UNDERSTOOD;
  }
  const step: ValueStep = { kind: 'value', address, value };
  const isErrno = showsErrnos && errnoIn(value, NARROW_SIZE) !== undefined;
  if (digits === undefined)
    return withPageAndBits(isErrno ? printedValue(address, value, NARROW_SIZE) : step, pair);
  return pair.value.length < digits ? 'it is cut short' : { ...step, size: digits / 2 };
}

function destinationOfPair({ chip, prefix }: Pair): Destination | string {
  return chip === undefined ? { busAddress: clientIn(prefix) } : destinationOf(BigInt(chip));
}

/**
 * Handles a log line that reports a failure but matches no logged value. In a dump, a failed read
 * that names its register marks that register as unreadable. Any other such line is left unused.
 */
function addReport(section: Section, report: FailureReport, isProgram: boolean): void {
  const { direction, address = '', value, prefix } = report;
  const register = isBare(address) && !showsHex(address) ? undefined : parseCell(address, 16);
  if (direction === 'read' && register !== undefined && !isProgram)
    return section.add(report, failedRead(register), { busAddress: clientIn(prefix) });
  // "Error" and "timeout" can be part of a register's name, so a line with those words may really
  // be a register write. "Fail" almost always reports a real failure.
  const isSure = direction === 'read' || /fail/i.test(report.text);
  section.leaveOut(report, FAILURE, isSure ? false : value !== undefined || undefined);
}

/**
 * Adds the register values and delays on the parsed lines to `section`. Returns true if the lines
 * are a regmap debugfs dump, which is never a write sequence.
 */
export function addLines(section: Section, lines: ListLine[], otherLines: number): boolean {
  const all = lines.filter(isPair);
  const judge = judgeAmong(
    all,
    otherLines,
    lines.some(({ kind }) => kind === 'failure'),
  );
  const directionOf = directionsAmong(all);
  const isProgram = lines.some((line) =>
    isPair(line) ? directionOf(line) === 'write' : line.kind === 'wait',
  );
  const notation = notationOf(
    all.filter((pair) => judge(pair) === undefined),
    isProgram,
  );
  const failed = findFailedPairs(lines);
  const accounted = new Set(failed.values());

  function addPair(pair: Pair): void {
    const objection = judge(pair);
    if (objection) return section.leaveOut(pair, objection.reason, objection.isLost);
    const report = failed.get(pair);
    if (report && (isProgram || report.direction === 'write'))
      return section.leaveOut(pair, `line ${report.line} says that it failed`, false);
    const to = destinationOfPair(pair);
    if (typeof to === 'string') return section.leaveOut(pair, to, true);
    const step = toStep(pair, notation, report !== undefined);
    if (typeof step !== 'string') return section.add(pair, step, to);
    section.leaveOut(pair, step, pair.prefix !== '' || !isBare(pair.address) || undefined);
  }

  for (const line of lines) {
    if (isPair(line)) addPair(line);
    else if (line.kind === 'wait') section.add(line, { kind: 'delay', ms: line.ms });
    else if (accounted.has(line)) section.leaveOut(line, FAILURE, false);
    else addReport(section, line, isProgram);
  }
  return notation.digits !== undefined;
}
