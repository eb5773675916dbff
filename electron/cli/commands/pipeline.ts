import { pipelineAsText } from '@shared/analysis/pipeline/as-text';
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { describeLink } from '@shared/analysis/pipeline/describe';
import { FailureError, refusal } from '@shared/base/failure';
import { printable } from '@shared/base/text';
import { isLeftClosed } from '@shared/model/pipeline/left-closed';
import type { Pipeline } from '@shared/model/pipeline/schema';
import { parseSize } from '@shared/model/pipeline/set-up';
import { saveSnapshot } from '../../files/save-snapshot';
import { checkWritable } from '../../files/write-file';
import { optionParser, type SharedOptions } from '../input/options';
import {
  changeTable,
  fixFormats,
  tellChoices,
  tellUndo,
  type FixOptions,
} from '../session/fix-formats';
import { pickNode } from '../session/pick-node';
import type { Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface PipelineOptions extends FixOptions {
  output?: string;
  fix?: boolean;
  table?: string;
}

type Fixed = Awaited<ReturnType<typeof fixFormats>>;

/**
 * Prints a pipeline's links, or what a fix changed, and then its faults. Returns the exit status.
 */
function report(
  pipeline: Pipeline,
  node: string | undefined,
  json: boolean | undefined,
  fix?: { fixed: Fixed; dryRun: boolean },
): number {
  const checked = checkPipeline(pipeline, node);
  const { findings, hasMismatch, verdict } = checked;
  for (const { name, error } of pipeline.entities) if (error) tell(`${name}: ${error}`);
  if (json) {
    const listed = findings.map(({ link, problem, mend, isDoubtful = false }) => ({
      link: link && describeLink(link),
      problem,
      mend,
      doubtful: isDoubtful,
    }));
    const { links: switched, changes, choices, undo } = fix?.fixed ?? {};
    const ofFix = { links: switched, changes, choices, undo };
    printJson({ node, mismatch: hasMismatch, verdict, findings: listed, pipeline, ...ofFix });
  } else {
    print(pipelineAsText(pipeline, checked, fix && changeTable(fix.fixed, fix.dryRun)));
  }
  return hasMismatch ? EXIT.failed : EXIT.ok;
}

async function showSavedPipeline(
  file: string,
  own: PipelineOptions,
  shared: SharedOptions,
): Promise<number> {
  if (own.fix) throw refusal('--fix changes a device, so it takes no file');
  const { readValuesFile } = await import('../input/values-file');
  const content = await readValuesFile(file, { table: own.table });
  const pipeline = content.kind === 'snapshot' ? content.snapshot.pipeline : undefined;
  if (!pipeline)
    throw refusal(
      'The file has no pipeline',
      'Give the output of "media-ctl -p", or of "regscope pipeline -o".',
    );
  const [sole, another] = pipeline.entities.filter(({ kind }) => kind === 'video');
  const node =
    shared.device?.replace(/^\d+$/, (number) => `/dev/video${number}`) ??
    (another ? undefined : sole?.node);
  if (node !== undefined && !pipeline.entities.some((entity) => entity.node === node))
    throw refusal(`The pipeline has no node ${printable(node)}`);
  if (own.output !== undefined) await saveSnapshot(own.output, { source: {}, chips: [], pipeline });
  return report(pipeline, node, shared.json);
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
  if (output !== undefined) await saveSnapshot(output, snapshot);
  const status = report(pipeline, node, options.json, fixed && { fixed, dryRun });
  if (!fixed && isLeftClosed(pipeline, node)) tell(`to read its format anyway, add -d ${node}`);
  if (!options.json && fixed && dryRun) tellChoices(fixed.choices);
  if (!options.json && !fixed && status === EXIT.failed)
    tell('--fix sets the links and formats along the whole path');
  if (fixed?.failure) throw new FailureError(fixed.failure);
  return interruption.status ?? status;
}

function checkOptions({ fix, dryRun, code, size, pixelFormat, output }: PipelineOptions): void {
  if (!fix && (dryRun ?? code ?? size ?? pixelFormat) !== undefined)
    throw refusal('--code, --size, --pixel-format and --dry-run go with --fix');
  if (dryRun && output !== undefined) throw refusal('A dry run saves no snapshot');
}

export const define: DefineCommand = (command, { run, shared, finish }) =>
  command
    .argument('[file]', 'check a snapshot or the output of "media-ctl -p" instead')
    .description('show the links and formats that feed a node, or set them; exits 1 on a mismatch')
    .option('-o, --output <file>', 'also save it as a snapshot, for diff')
    .option('--fix', "mend the links, and carry the sensor's format along the path")
    .option('--code <code>', "with --fix, the sensor's bus code, such as SRGGB10_1X10")
    .option('--size <WxH>', "with --fix, the sensor's frame size", optionParser(parseSize))
    .option('--pixel-format <fourcc>', "with --fix, the node's pixel format, such as RG10")
    .option('--dry-run', 'with --fix, only show the changes and what the drivers list')
    .option('--table <name>', 'which media device of the file')
    .action(async (file: string | undefined, own: PipelineOptions) => {
      checkOptions(own);
      if (file !== undefined) return finish(await showSavedPipeline(file, own, shared()));
      return run((session) => showPipeline(session, own));
    });
