import { MAX_REGISTERS } from '../../base/limits';
import type { StepList } from '../../model/sequence-step';
import { stepsForChips } from '../reading/chips';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import { linesOf, type Line } from '../reading/lines';
import { mightBePair, reportsLostLines } from '../reading/lost-steps';
import { onChosenPage } from '../reading/rows';
import { Section, withLikelyKind } from '../reading/sections';
import { isPair, parseListLine, type ListLine } from './list-lines';
import { linesToRead } from './list-parts';
import { addLines, REGMAP_LINE } from './list-steps';

const SEARCHED_LENGTH = 4096;
const OPENS_COMMENT = /(?:^|\s)\/\*(?!.{0,400}\*\/)/;
const OPENS_ARRAY = /= ?&?[[{(]$|^\s*\{$/;
const CLOSES_ARRAY = /^\s*[\]})]|[\]})];/;

type Enclosure = 'comment' | 'array';

/**
 * Yields each line, and whether it is inside a block comment or an array. A mail may quote code
 * whose comments and arrays look like lines of a register list.
 */
export function* withEnclosures(text: string): Generator<[Line, Enclosure | undefined]> {
  let isInComment = false;
  let isInArray = false;
  for (const source of linesOf(text)) {
    yield [source, isInComment ? 'comment' : isInArray ? 'array' : undefined];
    isInComment = isInComment ? !source.text.includes('*/') : OPENS_COMMENT.test(source.text);
    isInArray = isInArray ? !CLOSES_ARRAY.test(source.text) : OPENS_ARRAY.test(source.text);
  }
}

/** Parses a register list or log. `otherLines` gets the line numbers of all unparsed text. */
function findLines(
  text: string,
  findings: Findings,
): { lines: ListLine[]; otherLines: Set<number> } {
  const lines: ListLine[] = [];
  const otherLines = new Set<number>();
  for (const [source, enclosure] of withEnclosures(text)) {
    const line = parseListLine(source);
    if (reportsLostLines(source.text)) {
      findings.ignore(source, 'lines of the log were lost here', true);
    } else if (line && enclosure === 'comment') {
      findings.ignore(source, 'it is commented out', false);
    } else if (typeof line === 'string') {
      otherLines.add(source.line);
      findings.ignore(source, line, mightBePair(source.text));
    } else if (line && enclosure === 'array') {
      findings.ignore(source, 'it is in an array in source code, whose columns are unknown', true);
    } else if (line) {
      findings.checkSteps(lines.push(line));
    }
  }
  return { lines, otherLines };
}

function read(text: string, findings: Findings): StepList | undefined {
  const { lines, otherLines } = findLines(text, findings);
  const chosen = linesToRead(lines, otherLines, findings);
  if (!chosen) return undefined;
  const section = new Section(undefined, findings);
  const isRegmap = addLines(section, chosen, otherLines.size);
  section.listUnused();
  const list = section.writes > 0 ? stepsForChips(section.entries, findings) : undefined;
  if (!list) return undefined;
  const { mayBeProgram, ...whole } = onChosenPage(withLikelyKind(list), findings);
  return !isRegmap && mayBeProgram ? { ...whole, mayBeProgram } : whole;
}

/**
 * Reports a log's address/value lines as register writes that the import may be missing. Used for a
 * mail with both source code and a log, because the C and Python parsers skip the log silently.
 */
export function listLogLines(text: string, findings: Findings): void {
  for (const [source, enclosure] of withEnclosures(text)) {
    const line = enclosure || /[,;]$/.test(source.text) ? undefined : parseListLine(source);
    if (isPair(line) && !line.isDescribed && !/^,?$/.test(line.sign))
      findings.ignore(source, 'it gives a register and a value, but is not part of the code', true);
  }
}

function isMostlyRegmap(text: string): boolean {
  const lines = [...linesOf(text.slice(0, SEARCHED_LENGTH))];
  const matching = lines.filter((line) => REGMAP_LINE.test(line.text.trim())).length;
  return matching > 0 && matching * 2 >= lines.length;
}

/** Whether any line is an address/value pair. Stops searching after `MAX_REGISTERS` lines. */
function hasPair(text: string): boolean {
  let searched = 0;
  for (const source of linesOf(text)) {
    const line = parseListLine(source);
    if (typeof line === 'object' && 'value' in line) return true;
    if (++searched > MAX_REGISTERS) break;
  }
  return false;
}

export const REGMAP_DUMP: Format = { name: 'regmap dump', matches: isMostlyRegmap, read };

export const PAIR_LIST: Format = {
  name: 'list of addresses and values',
  matches: hasPair,
  read,
  isLoose: true,
};
