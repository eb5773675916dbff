import { MAX_REGISTERS } from '../../base/limits';
import type { Step, StepList } from '../../model/sequence-step';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { beforeComment, linesOf, type Line } from '../reading/lines';
import { Section, stepsForChip } from '../reading/sections';
import { isBare, kindOf, needsRadix, parseCell, showsHex } from './pairs';
import { failedRead } from './printed-value';

const LONGEST_LINE = 400;
const SEARCHED_LENGTH = 4096;

const NUMBER = '(?:0x[0-9a-f]{1,16}|[0-9a-f]{1,16}h?)';
const VALUE = `(${NUMBER}|x{2,16})`;
const IS = String.raw`(?: ?[:=] ?| )`;
const ADDRESS_WORD = '(?:reg(?:ister)?_?)?(?:addr(?:ess)?|reg(?:ister)?|offset)';
const VALUE_WORD = '(?:reg_?)?(?:val(?:ue)?|data)';
const BETWEEN = String.raw`(?: ?(?:[:=,;]|[-=]>|<-) ?| )`;

const LABELLED = new RegExp(
  String.raw`^(.*?)\b${ADDRESS_WORD}${IS}(${NUMBER})(?: ?[,;] ?| )${VALUE_WORD}${IS}${VALUE}[,;.]?$`,
  'i',
);
const MARKED = new RegExp(
  String.raw`^(.*?: )?(?:(?:${ADDRESS_WORD}|read|write) ?)?\[?(0x[0-9a-f]{1,16}|\d[0-9a-f]{0,15}h)\]?${BETWEEN}${VALUE}[,;]?$`,
  'i',
);
/** A colon needs its space, or a time of day would be a register. */
const UNMARKED = new RegExp(`^()([0-9a-f]{1,16})(?:: | ?[=,;] ?| )${VALUE}$`, 'i');
const REGMAP_LINE = /^[0-9a-f]{1,16}:[ \t]{1,8}(?:[0-9a-fx]{2}){1,8}$/i;
const CLIENT = /\b\d{1,5}-00([0-7][0-9a-f]):/i;

interface Pair extends Line {
  prefix: string;
  address: string;
  value: string;
}

function contentOf(text: string): string {
  return beforeComment(text, /\/\/|\/\*|(?:^|\s)#|^\s*;|;(?!\s*(?:\d|val|data|[a-f]\w?\s*$))/i);
}

function parsePair(source: Line): Pair | string | undefined {
  if (source.text.length > LONGEST_LINE) return 'it is too long';
  const content = contentOf(source.text).replace(/\s+/g, ' ');
  if (content === '') return undefined;
  const match = UNMARKED.exec(content) ?? MARKED.exec(content) ?? LABELLED.exec(content);
  if (!match) return NOT_UNDERSTOOD;
  const [, prefix = '', address = '', value = ''] = match;
  if (/fail|error|\berr\b|unable|cannot|timeout|nack/i.test(prefix)) return 'it reports a failure';
  if (/\b0x/i.test(prefix)) return 'it has more numbers than an address and a value';
  return { line: source.line, text: source.text, prefix, address, value };
}

function findPairs(text: string, findings: Findings): Pair[] {
  const pairs: Pair[] = [];
  for (const source of linesOf(text)) {
    const pair = parsePair(source);
    if (typeof pair === 'string') findings.ignore(source, pair);
    else if (pair) findings.checkSteps(pairs.push(pair));
  }
  // Among lines with 0x, two bare numbers are more likely a date or a size.
  const isStray = (pair: Pair): boolean =>
    pair.prefix === '' && /^[^x=]*$/i.test(pair.text) && isBare(pair.address);
  if (pairs.filter(isStray).length * 2 > pairs.length) return pairs;
  for (const pair of pairs.filter(isStray))
    findings.ignore(pair, 'unlike the others, it has no 0x');
  return pairs.filter((pair) => !isStray(pair));
}

/** regmap pads every value to the same width, so a shorter last one was cut off. */
function regmapDigits(pairs: Pair[]): number | undefined {
  const digits = pairs[0]?.value.length;
  const whole = pairs.length > 2 ? pairs.slice(0, -1) : pairs;
  const isUniform = whole.every(
    ({ text, value }) => value.length === digits && REGMAP_LINE.test(text.trim()),
  );
  return isUniform ? digits : undefined;
}

function toStep(pair: Pair, isHex: boolean, digits: number | undefined): Step | string {
  const radix = isHex ? 16 : undefined;
  const address = parseCell(pair.address, radix);
  if (address !== undefined && /^x/i.test(pair.value)) return failedRead(address);
  const value = parseCell(pair.value, radix);
  if (address === undefined || value === undefined) {
    const unclear = [pair.address, pair.value].find(needsRadix);
    return unclear && !isHex
      ? `${unclear} could be hex or decimal: write it with 0x`
      : NOT_UNDERSTOOD;
  }
  if (digits === undefined) return { kind: 'value', address, value };
  if (pair.value.length < digits) return 'it is cut short';
  return { kind: 'value', address, value, size: digits / 2 };
}

function read(text: string, findings: Findings): StepList | undefined {
  const pairs = findPairs(text, findings);
  const digits = regmapDigits(pairs);
  const hasHexValues = digits !== undefined || pairs.some(({ value }) => showsHex(value));
  const hasHexAddresses = pairs.some(({ address }) => showsHex(address));
  const section = new Section(undefined, findings);
  for (const pair of pairs) {
    const client = CLIENT.exec(pair.prefix)?.[1];
    const isHex = hasHexValues || (hasHexAddresses && isBare(pair.address));
    const busAddress = client === undefined ? undefined : parseInt(client, 16);
    section.add(pair, toStep(pair, isHex, digits), { busAddress });
  }
  section.listUnused();
  const list = stepsForChip(section.entries, findings);
  return list && { kind: kindOf(list.steps), ...list };
}

function isMostlyRegmap(text: string): boolean {
  const lines = [...linesOf(text.slice(0, SEARCHED_LENGTH))];
  const matching = lines.filter((line) => REGMAP_LINE.test(line.text.trim())).length;
  return matching > 0 && matching * 2 >= lines.length;
}

/** Gives up on a text that starts with far more other lines than any log would. */
function hasPair(text: string): boolean {
  let searched = 0;
  for (const source of linesOf(text)) {
    if (typeof parsePair(source) === 'object') return true;
    if (++searched > MAX_REGISTERS) break;
  }
  return false;
}

export const REGMAP_DUMP: Format = { name: 'regmap dump', matches: isMostlyRegmap, read };

export const PAIR_LIST: Format = { name: 'list of addresses and values', matches: hasPair, read };
