// Parses one line of a hand-written register list or of a log.
import { NOT_UNDERSTOOD } from '../reading/format';
import { beforeComment, type Line } from '../reading/lines';
import { directionOf, reportsFailure, type Direction } from '../reading/log-words';
import { parseDuration } from '../reading/numbers';
import { roleOfName } from '../reading/roles';

const LONGEST_LINE = 400;

const NUMBER = '(?:0x[0-9a-f]{1,16}|[0-9a-f]{1,16}h?)';
const VALUE = String.raw`(?<value>${NUMBER}|x{2,16}|\d{0,2}'[bhd][0-9a-f]{1,32})`;
const BITS = String.raw`(?: ?\[(?<bits>\d\d?(?::\d\d?)?)\])?`;
const IS = String.raw`(?: ?[:=] ?| )`;
const ADDRESS_WORD = '(?:reg(?:ister)?_?)?(?:addr(?:ess)?|reg(?:ister)?|offset)';
const VALUE_WORD = '(?:reg_?)?(?:val(?:ue)?|data)';
const BETWEEN = String.raw`(?: ?(?<sign>[:=,;]|[-=]>|<-) ?| )`;

const LABELLED = new RegExp(
  String.raw`^(?<prefix>.*?)\b${ADDRESS_WORD}${IS}(?<address>${NUMBER})(?: ?[,;] ?| )(?<sign>${VALUE_WORD})${IS}${VALUE}[,;.]?$`,
  'i',
);
const MARKED = new RegExp(
  String.raw`^(?<prefix>(?:.*?: )?(?:(?:${ADDRESS_WORD}|read|write) ?)?)\[?(?<address>0x[0-9a-f]{1,16}|\d[0-9a-f]{0,15}h)\]?${BITS}${BETWEEN}${VALUE}[,;]?$`,
  'i',
);
/** Matches a line that says in its own words what the register is: `lane count 0x200 = 0x3`. */
const DESCRIBED =
  /^(?<prefix>[a-z].{0,120}? )[([]?(?<address>0x[0-9a-f]{1,16})[)\]]? ?(?<sign>[:=]) ?(?<value>0x[0-9a-f]{1,16})$/i;
/**
 * Matches a line with a register address without 0x and a value, such as `3008: 02`. A colon must
 * be followed by a space, so that a time such as 10:30 does not match.
 */
const UNMARKED = new RegExp(
  `^(?<address>[0-9a-f]{1,16})(?:(?<sign>:(?= )| ?[=,;]) ?| )${VALUE}$`,
  'i',
);
const DELAY = /^(?:delay|wait|sleep)\b[ :=,(]{0,3}(\d[\w. ]{0,20}?)\)?;?$/i;
const LABEL =
  /\b((?:(?:slave|i2c|dev|device|chip) )?[a-z]\w{0,20})(?: ?[:=] ?| )(0x[0-9a-f]{1,2}|\d{1,3})\b/gi;
const NAMED_REGISTER = /\breg(?:ister)?(?:[ _]?addr(?:ess)?)?[ :=([]{0,3}(0x[0-9a-f]{1,16})\b/i;
const FAILED_IN_COMMENT = /\bread(?:ing)? (?:fail|error)|\bfailed to read|\bna?ck(?:ed)?\W*$/i;
/** Matches a kernel device name: I2C (`1-0010`), SPI, PCI or platform (`address.node`). */
const DEVICE =
  /(?<![\w.-])(\d{1,5}-00([0-7][0-9a-f])|spi\d{1,5}\.\d|\w{4}:\w\w:\w\w\.\d|[0-9a-f]{6,16}\.[a-z][\w-]{0,40})(?=:| |$)/i;

/** Captures the device name in a regmap trace event, where the name can have any form. */
const REGMAP_EVENT = /\bregmap_reg_\w{1,20}: (\S{1,80})/i;

export interface Pair extends Line {
  kind: 'pair';
  /** The text on the line before the register address, such as a log's device name. */
  prefix: string;
  address: string;
  /** The text between the address and the value: punctuation, a label such as `val`, or nothing. */
  sign: string;
  value: string;
  direction?: Direction;
  /** Free words come before the address, so only other such lines show that it is a register. */
  isDescribed?: boolean;
  bits?: string;
  chip?: string;
  page?: string;
}

interface Wait extends Line {
  kind: 'wait';
  ms: number;
}

/** A log line that reports a failure, which may or may not be a failed register access. */
export interface FailureReport extends Line {
  kind: 'failure';
  /**
   * The line without its comment or, if the line is an address/value pair, the text before the
   * address.
   */
  prefix: string;
  direction?: Direction;
  /** The register address, if the line names one. */
  address?: string;
  /** The printed value, if the line has the form of an address/value pair. */
  value?: string;
}

export type ListLine = Pair | Wait | FailureReport;

function contentOf(text: string): string {
  const content = beforeComment(
    text,
    /\/\/|\/\*|(?:^|\s)#|^\s*;|;(?!\s*(?:["\d]|val|data|[a-f]\w?\s*$))/i,
  );
  return content.replace(/"(\w{1,20})"/g, '$1').replace(/\s+/g, ' ');
}

/**
 * Moves a labelled I2C address or page, as in `id = 0x34, `, from the text before a line's register
 * address into `pair.chip` or `pair.page`. Returns what is left of that text.
 */
function takeLabels(pair: Pair): string {
  return pair.prefix.replace(LABEL, (whole, name: string, number: string) => {
    const role = /^(id|addr|address|dev|chip|client)$/i.test(name) ? 'chip' : roleOfName(name);
    if (role === 'page') pair.page = number;
    else if (role?.startsWith('chip') && /^0x/i.test(number)) pair.chip = number;
    else return whole;
    return '';
  });
}

function parseOtherLine(source: Line, content: string): Wait | FailureReport | string {
  const ms = parseDuration(DELAY.exec(content)?.[1] ?? '');
  if (ms !== undefined) return { ...source, kind: 'wait', ms };
  if (!reportsFailure(content)) return NOT_UNDERSTOOD;
  const address = NAMED_REGISTER.exec(content)?.[1];
  return { ...source, kind: 'failure', prefix: content, direction: directionOf(content), address };
}

/**
 * Parses a line of a register list or log as an address/value pair, a delay or a failure report.
 * Returns a reason string for any other line, and undefined for a line that is only a comment.
 */
export function parseListLine({ line, text }: Line): ListLine | string | undefined {
  if (text.length > LONGEST_LINE) return 'it is too long';
  const content = contentOf(text);
  if (content === '') return undefined;
  const plain = UNMARKED.exec(content) ?? MARKED.exec(content) ?? LABELLED.exec(content);
  const found = (plain ?? DESCRIBED.exec(content))?.groups;
  if (!found) return parseOtherLine({ line, text }, content);
  const { prefix = '', address = '', sign = '', value = '', bits } = found;
  const pair: Pair = { kind: 'pair', line, text, prefix, address, sign: sign.trim(), value, bits };
  if (!plain) {
    // A register may be described as "sync errors", so that word alone reports no failure.
    if (reportsFailure(prefix.replace(/\berrors\b/gi, '')) || /\b0x/i.test(prefix))
      return parseOtherLine({ line, text }, content);
    return { ...pair, isDescribed: true };
  }
  if (FAILED_IN_COMMENT.test(text.slice(text.lastIndexOf(value))))
    return { ...pair, kind: 'failure', direction: directionOf(text) };
  if (prefix === '') return pair;
  pair.direction = directionOf(prefix);
  if (reportsFailure(prefix)) return { ...pair, kind: 'failure' };
  return /\b0x/i.test(takeLabels(pair)) ? 'it has more numbers than an address and a value' : pair;
}

export function isPair(line: ListLine | string | undefined): line is Pair {
  return typeof line === 'object' && line.kind === 'pair';
}

/** The name of the device that printed a kernel log line. */
export function deviceIn(prefix: string): string | undefined {
  return REGMAP_EVENT.exec(prefix)?.[1] ?? DEVICE.exec(prefix)?.[1];
}

/** The I2C address in the device name of a kernel log line, such as 0x10 for `1-0010`. */
export function clientIn(prefix: string): number | undefined {
  const digits = DEVICE.exec(prefix)?.[2];
  return digits === undefined ? undefined : parseInt(digits, 16);
}
