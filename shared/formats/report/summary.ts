import { wrapLine } from '../../base/plain-text';
import { count, printable } from '../../base/text';
import { REPORT_PARTS, type GatheredReport, type ReportPart } from '../../model/report';

/** The width at which mailing lists expect text to be wrapped. */
const WIDTH = 72;
const MOST_STATEMENTS = 8;
const LONGEST_STATEMENT = 400;

function shortened(text: string): string {
  return text.length > LONGEST_STATEMENT ? `${text.slice(0, LONGEST_STATEMENT)}...` : text;
}

function linesOfPart(part: ReportPart, { sections, snapshot }: GatheredReport): string[] {
  const { gist = [], content } = sections[part] ?? {};
  if (gist.length === 0) return [];
  const { title, file } = REPORT_PARTS[part];
  const more = gist.length - MOST_STATEMENTS;
  return [
    '',
    (part === 'registers' ? snapshot : content) ? `${title} (${file})` : title,
    ...gist.slice(0, MOST_STATEMENTS).map((text) => `  ${shortened(text)}`),
    ...(more > 0 ? [`  ...and ${count(more, 'more line')}.`] : []),
  ];
}

/** The report in a page of plain text, to paste into a mail. */
export function summaryOf(report: GatheredReport, parts: ReportPart[], withNames: boolean): string {
  const { takenAt, kernel, board, hostName, isSimulated } = report;
  const head = [
    `Regscope report of ${takenAt}`,
    `Linux ${kernel}${board ? ` on ${board}` : ''}`,
    ...(withNames && hostName ? [`Host ${hostName}`] : []),
    ...(isSimulated ? ['This is the demo board: every value is simulated.'] : []),
  ];
  return [...head, ...parts.flatMap((part) => linesOfPart(part, report))]
    .flatMap((line) => wrapLine(printable(line), WIDTH))
    .join('\n');
}
