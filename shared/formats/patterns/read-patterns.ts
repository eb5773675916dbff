import { refusal } from '../../base/failure';
import type { StepList } from '../../model/sequence-step';
import { stepsForChips } from '../reading/chips';
import type { Findings } from '../reading/findings';
import type { Format } from '../reading/format';
import { mightBeStep } from '../reading/lost-steps';
import { addRow, findRadixes, onChosenPage, type Row, type RowRules } from '../reading/rows';
import { Section } from '../reading/sections';
import { codeLinesOf, type CodeLine } from './comments';
import { inMatchingOrder, matchLine } from './match-line';
import { compilePattern, MAX_PATTERNS, tokensOf, type Pattern } from './pattern';

const NO_FIT = 'it fits no pattern';
const PARTLY = 'a part of it fits no pattern';
const CONDITION = 'a pattern reads every branch of a condition';
const SPELLINGS: Record<string, string> = { chip7: 'chip' };

interface Matched {
  source: CodeLine;
  rows: Row[];
  /** Why all or part of the line is left out. */
  reason?: string;
}

function rulesOf(patterns: Pattern[]): RowRules {
  return {
    isCode: patterns.every(({ text }) => /\(|\{\s*\{/.test(text)),
    describe(role) {
      const name = SPELLINGS[role] ?? role;
      return {
        place: `for {${name}}`,
        cure: `Write {${name}:hex} or {${name}:dec} in the pattern.`,
      };
    },
  };
}

function matchText(text: string, patterns: Pattern[], findings: Findings): Matched[] {
  const matched: Matched[] = [];
  let steps = 0;
  for (const source of codeLinesOf(text, patterns.map((each) => each.text).join('\n'))) {
    if (source.isCondition) matched.push({ source, rows: [], reason: CONDITION });
    if (!/\w/.test(source.code)) continue;
    const { rows, hasRest } = matchLine(patterns, source.code);
    const reason = rows.length === 0 ? NO_FIT : hasRest ? PARTLY : undefined;
    // If the pattern ends in a placeholder and numbers are left over, it may have matched the wrong
    // numbers, so drop the matches.
    const kept = hasRest && typeof patterns[0]!.parts.at(-1) !== 'string' ? [] : rows;
    matched.push({ source, rows: kept.map((cells) => ({ ...source, cells })), reason });
    findings.checkSteps((steps += rows.length || 1));
  }
  return matched;
}

function readWith(text: string, texts: string[], findings: Findings): StepList | undefined {
  if (texts.length > MAX_PATTERNS) throw refusal(`There can be up to ${MAX_PATTERNS} patterns`);
  const patterns = inMatchingOrder(texts.map(compilePattern));
  const matched = matchText(text, patterns, findings);
  const radixes = findRadixes(
    matched.flatMap(({ rows }) => rows),
    rulesOf(patterns),
  );
  const words = new Set(
    patterns
      .map(({ parts }) => parts[0])
      .filter((part) => typeof part === 'string' && /\w/.test(part)),
  );
  const section = new Section(undefined, findings);
  for (const { source, rows, reason } of matched) {
    const unused = section.unused.length;
    const readings = rows.map((row) => addRow(section, row, radixes));
    const isLost = (): boolean =>
      reason !== NO_FIT ||
      mightBeStep(source.code) ||
      tokensOf(source.code.toLowerCase()).some((token) => words.has(token));
    if (reason !== undefined) section.leaveOut(source, reason, isLost());
    if (!findings.answers.patterns) continue;
    const isStep = section.unused.length === unused;
    const reading = isStep
      ? readings.map((each) => each()).join(', ')
      : section.unused.at(-1)!.reason;
    findings.addReading(source, reading, isStep);
  }
  section.listUnused();
  const list = section.writes > 0 ? stepsForChips(section.entries, findings) : undefined;
  return list && onChosenPage({ kind: 'sequence', ...list }, findings);
}

/** Defines a file format by templates for its lines, such as `wr({address}, {value})`. */
export function formatOfPatterns(
  name: string,
  patterns: string[],
  matches: Format['matches'] = () => true,
): Format {
  return { name, matches, read: (text, findings) => readWith(text, patterns, findings) };
}
