import { checkPipeline, type CheckedLink, type Finding } from '@shared/analysis/pipeline/check';
import {
  describeLink,
  describePadFormat,
  padAt,
  padDetails,
} from '@shared/analysis/pipeline/describe';
import { printable } from '@shared/base/text';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { pickNode } from '../session/pick-node';
import type { Session } from '../session/session';
import { EXIT, formatTable, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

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

async function showPipeline(session: Session, output: string | undefined): Promise<number> {
  const { engine, options } = session;
  if (output !== undefined) await checkWritable(output);
  const node = await pickNode(session);
  const snapshot = await engine.call('snapshot', {
    job: 'pipeline',
    parts: [],
    pipelineOf: [node],
  });
  const pipeline = snapshot.pipeline!;
  const { links, findings, hasMismatch, verdict } = checkPipeline(pipeline, node);
  if (output !== undefined) await saveSnapshot(output, snapshot);
  for (const { name, error } of pipeline.entities) if (error) tell(`${name}: ${error}`);
  if (options.json) {
    const listed = findings.map(({ link, problem, mend, isDoubtful = false }) => ({
      link: link && describeLink(link),
      problem,
      mend,
      doubtful: isDoubtful,
    }));
    printJson({ node, mismatch: hasMismatch, verdict, findings: listed, pipeline });
  } else {
    const table = formatTable(links.flatMap((each) => linkRows(pipeline, each)));
    const parts = [table, findings.flatMap(findingLines).join('\n'), `${verdict}.`];
    print(parts.filter(Boolean).join('\n\n'));
  }
  return hasMismatch ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .description('show the links and formats that feed a node; exits 1 on a mismatch')
    .option('-o, --output <file>', 'also save it as a snapshot, for diff')
    .action(({ output }: { output?: string }) => run((session) => showPipeline(session, output)));
