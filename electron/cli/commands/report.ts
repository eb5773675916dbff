import { setTimeout as sleep } from 'node:timers/promises';
import { encodePng } from '@shared/analysis/picture/png';
import { rasterOf } from '@shared/analysis/picture/raster';
import { frameSection } from '@shared/analysis/report-sections';
import { attemptAsync, refusal } from '@shared/base/failure';
import { formatTable } from '@shared/base/plain-text';
import { count, decodeText, quote } from '@shared/base/text';
import { effectiveMap } from '@shared/chips/effective-map';
import { cameraChipsOf, gatherReport } from '@shared/contract/gather-report';
import { filesOfReport, packReport } from '@shared/formats/report/pack';
import type { Chip } from '@shared/model/chip';
import { REPORT_PART_IDS, type ReportPart, type ReportSection } from '@shared/model/report';
import { withoutJpeg } from '../../engine/video/decode-jpeg';
import { checkWritable, writeFileAtomically } from '../../files/write-file';
import { optionParser } from '../input/options';
import { describeChip, keepStreaming, type PickedChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { failureText } from '../terminal/failure-text';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface ReportOptions {
  output?: string;
  without?: ReportPart[];
  wholeLog?: boolean;
  withNames?: boolean;
}

const FRAME_TIMEOUT_MS = 5000;

function parseParts(text: string): ReportPart[] {
  return text.split(',').map((word) => {
    const part = REPORT_PART_IDS.find((each) => each === word.trim());
    if (part) return part;
    throw refusal(
      `A report has no part ${quote(word)}`,
      `Its parts are ${REPORT_PART_IDS.join(', ')}.`,
    );
  });
}

/** Wakes the chips as the options ask. One that cannot be woken is still covered. */
async function wake(session: Session, chips: Chip[]): Promise<void> {
  const { engine, options } = session;
  const sensor = chips.find(({ kind }) => kind === 'subdev') ?? chips[0];
  const steps = [
    ...(sensor ? [() => keepStreaming(session, sensor)] : []),
    ...chips
      .filter(({ power }) => options.keepPowered && power && power.by !== 'stream')
      .map(
        ({ key }) =>
          () =>
            engine.call('keepPowered', { chip: key, keep: true }),
      ),
  ];
  for (const step of steps) {
    const woken = await attemptAsync(step);
    if (!woken.ok) tell(failureText(woken.failure));
  }
}

async function nextFrame({ engine }: Session): Promise<ReportSection> {
  const noFrame = sleep(FRAME_TIMEOUT_MS, null, { ref: false });
  const frame = await Promise.race([engine.call('takeFrame', {}), noFrame]);
  if (!frame) return { gist: ['No frame came.'] };
  return frameSection(frame, encodePng(rasterOf(withoutJpeg(frame), {})));
}

async function report(session: Session, names: string[], own: ReportOptions): Promise<number> {
  const { engine, options } = session;
  const { output, without: leftOut = [], wholeLog, withNames } = own;
  if (output !== undefined) await checkWritable(output);
  if (names.length === 0 && (options.map ?? options.chip) !== undefined)
    throw refusal('--map and --chip describe one chip', 'Name that chip.');
  const picks: PickedChip[] = [];
  for (const name of names) picks.push(await describeChip(session, name));
  await wake(
    session,
    names.length > 0 ? picks.map(({ chip }) => chip) : cameraChipsOf(session.inventory),
  );
  const gathered = await gatherReport({
    call: engine.call,
    job: 'report',
    chips: picks.map(({ chip }) => chip.key),
    mapOf: ({ key, entry }) =>
      picks.find(({ chip }) => chip.key === key)?.map ?? effectiveMap(entry),
    leftOut,
    wholeLog,
    extras: options.keepStreaming ? { frame: () => nextFrame(session) } : {},
  });
  const files = filesOfReport(gathered, { leftOut, withNames });
  if (output !== undefined) await writeFileAtomically(output, packReport(files));
  const summary = decodeText(files[0]!.bytes);
  if (options.json) printJson({ summary, files: files.map(({ name }) => name) });
  else print(summary);
  const list = formatTable(files.map(({ name, bytes }) => ['', name, count(bytes.length, 'byte')]));
  tell(
    `${output === undefined ? 'nothing was saved; -o FILE.zip would hold' : `${output} holds`}:\n${list}`,
  );
  return EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .argument('[chip...]', 'by default, every camera chip')
    .description('put the whole case in one file for a colleague, and print its summary')
    .option('-o, --output <file>', 'the zip file; without it, only show what would go in')
    .option(
      '--without <parts>',
      `leave out some of ${REPORT_PART_IDS.join(',')}`,
      optionParser(parseParts),
    )
    .option('--whole-log', "include the kernel's lines about other devices too")
    .option('--with-names', 'include the names of the host and of users')
    .action((chips: string[], own: ReportOptions) =>
      run((session) => report(session, chips, own), 'harmless'),
    );
