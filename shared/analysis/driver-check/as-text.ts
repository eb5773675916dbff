// Words a driver check as plain text that fits a cover letter.
import { wrapLine } from '../../base/plain-text';
import { printable } from '../../base/text';
import {
  VERDICTS,
  type DriverCheck,
  type RuleResult,
  type Verdict,
} from '../../model/driver-check';

export const VERDICT_LABELS: Record<Verdict, string> = {
  fail: 'Fail',
  advice: 'Advice',
  pass: 'Pass',
  'not-checked': 'Not checked',
};

/** The width of a line of e-mail. */
const LINE_WIDTH = 72;
const INDENT = '    ';

export function describeTotals({ rules }: DriverCheck): string {
  return VERDICTS.map((verdict) => {
    const amount = rules.filter((rule) => rule.verdict === verdict).length;
    return `${amount} ${VERDICT_LABELS[verdict].toLowerCase()}`;
  }).join(', ');
}

function describeSubject({ chip, driver, kernel, simulated }: DriverCheck): string {
  return `${chip}${driver ? `, driver ${driver}` : ''}, on ${simulated ? 'the simulated demo board' : `Linux ${kernel}`}`;
}

function wrapped(text: string, indent: string): string[] {
  return wrapLine(printable(text), LINE_WIDTH - indent.length).map(
    (line) => indent + line.trimStart(),
  );
}

function ruleAsText({
  id,
  question,
  verdict,
  detail,
  evidence = [],
  change,
  source,
}: RuleResult): string[] {
  const answer = `${question} ${detail}`;
  const paragraphs =
    change === undefined
      ? [answer]
      : [answer, ...evidence, `To change: ${change}`, `See ${source}.`];
  return [
    `${VERDICT_LABELS[verdict].toUpperCase()}  ${id}`,
    ...paragraphs.flatMap((text) => wrapped(text, INDENT)),
  ];
}

export function driverCheckAsText(check: DriverCheck): string {
  return [
    ...wrapped(`Regscope check of ${describeSubject(check)}`, ''),
    '',
    ...check.rules.flatMap(ruleAsText),
    '',
    `${describeTotals(check)}.`,
  ].join('\n');
}
