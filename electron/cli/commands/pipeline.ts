import { checkPipeline, type CheckedLink, type Finding } from '@shared/analysis/pipeline/check';
import {
  describeLink,
  describePadFormat,
  padAt,
  padDetails,
} from '@shared/analysis/pipeline/describe';
import { FailureError, refusal } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { isLeftClosed } from '@shared/model/pipeline/left-closed';
import type { Pipeline, PipelineLink } from '@shared/model/pipeline/schema';
import { parseSize } from '@shared/model/pipeline/set-up';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { optionParser } from '../input/options';
import {
  changeTable,
  fixFormats,
  tellChoices,
  tellUndo,
  type FixOptions,
} from '../session/fix-formats';
import { pickNode } from '../session/pick-node';
import type { Session } from '../session/session';
import { EXIT, formatTable, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface PipelineOptions extends FixOptions {
  output?: string;
  fix?: boolean;
}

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

async function showPipeline(session: Session, own: PipelineOptions): Promise<number> {
  const { engine, options, interruption } = session;
  const { output, fix, dryRun = false } = own;
  if (output !== undefined) await checkWritable(output);
  const node = await pickNode(session);
  const fixed = fix ? await fixFormats(session, node, own) : undefined;
  if (fixed) tellUndo(fixed.undo);
  const snapshot = await engine.call('snapshot', {
    job: 'pipeline',
    parts: [],
    pipelineOf: [node],
  });
  const pipeline = fixed?.pipeline ?? snapshot.pipeline!;
  const { links, findings, hasMismatch, verdict } = checkPipeline(pipeline, node);
  if (output !== undefined) await saveSnapshot(output, snapshot);
  for (const { name, error } of pipeline.entities) if (error) tell(`${name}: ${error}`);
  if (!fixed && isLeftClosed(pipeline, node)) tell(`to read its format anyway, add -d ${node}`);
  if (options.json) {
    const listed = findings.map(({ link, problem, mend, isDoubtful = false }) => ({
      link: link && describeLink(link),
      problem,
      mend,
      doubtful: isDoubtful,
    }));
    const { links: switched, changes, choices, undo } = fixed ?? {};
    const ofFix = { links: switched, changes, choices, undo };
    printJson({ node, mismatch: hasMismatch, verdict, findings: listed, pipeline, ...ofFix });
  } else {
    const table = fixed
      ? changeTable(fixed, dryRun)
      : formatTable(links.flatMap((each) => linkRows(pipeline, each)));
    const parts = [table, findings.flatMap(findingLines).join('\n'), `${verdict}.`];
    print(parts.filter(Boolean).join('\n\n'));
    if (fixed && dryRun) tellChoices(fixed.choices);
    if (!fixed && hasMismatch) tell('--fix sets the links and formats along the whole path');
  }
  if (fixed?.failure) throw new FailureError(fixed.failure);
  return interruption.status ?? (hasMismatch ? EXIT.failed : EXIT.ok);
}

function checkOptions({ fix, dryRun, code, size, pixelFormat, output }: PipelineOptions): void {
  if (!fix && (dryRun ?? code ?? size ?? pixelFormat) !== undefined)
    throw refusal('--code, --size, --pixel-format and --dry-run go with --fix');
  if (dryRun && output !== undefined) throw refusal('A dry run saves no snapshot');
}

export const define: DefineCommand = (command, { run }) =>
  command
    .description('show the links and formats that feed a node, or set them; exits 1 on a mismatch')
    .option('-o, --output <file>', 'also save it as a snapshot, for diff')
    .option('--fix', "mend the links, and carry the sensor's format along the path")
    .option('--code <code>', "with --fix, the sensor's bus code, such as SRGGB10_1X10")
    .option('--size <WxH>', "with --fix, the sensor's frame size", optionParser(parseSize))
    .option('--pixel-format <fourcc>', "with --fix, the node's pixel format, such as RG10")
    .option('--dry-run', 'with --fix, only show the changes and what the drivers list')
    .action((own: PipelineOptions) => {
      checkOptions(own);
      return run((session) => showPipeline(session, own));
    });
