// A checked pipeline as plain text, for the command line and for reports.
import { formatTable } from '../../base/plain-text';
import { printable } from '../../base/text';
import type { Pipeline, PipelineLink } from '../../model/pipeline/schema';
import type { CheckedLink, Finding, PipelineCheck } from './check';
import { describePadFormat, padAt, padDetails } from './describe';

function describeEnd(pipeline: Pipeline, end: PipelineLink['from']): string {
  const pad = padAt(pipeline, end);
  return pad?.format ? [describePadFormat(pad.format), ...padDetails(pad)].join(', ') : 'unknown';
}

function linkRows(pipeline: Pipeline, { link, isSideBranch, finding }: CheckedLink): string[][] {
  const { from, to } = link;
  const marks = [
    finding && (finding.isDoubtful ? 'differs' : 'MISMATCH'),
    isSideBranch && 'side branch',
  ];
  return [
    [`${from.entity}:${from.pad}`, describeEnd(pipeline, from)],
    [`  → ${to.entity}:${to.pad}`, describeEnd(pipeline, to), marks.filter(Boolean).join(', ')],
  ];
}

function findingLines({ problem, mend, isDoubtful }: Finding): string[] {
  const line = isDoubtful ? `${problem}. The driver may allow that.` : `${problem}.`;
  return [line, ...(mend === undefined ? [] : [`  ${mend}`])].map(printable);
}

/** `table` replaces the table of links, as when a fix lists its changes. */
export function pipelineAsText(
  pipeline: Pipeline,
  { links, findings, verdict }: PipelineCheck,
  table = formatTable(links.flatMap((each) => linkRows(pipeline, each))),
): string {
  const parts = [table, findings.flatMap(findingLines).join('\n'), `${verdict}.`];
  return parts.filter(Boolean).join('\n\n');
}
