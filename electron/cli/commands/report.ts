import { setTimeout as sleep } from 'node:timers/promises';
import { encodePng } from '@shared/analysis/picture/png';
import { rasterOf } from '@shared/analysis/picture/raster';
import { checkSection, frameSection } from '@shared/analysis/report-sections';
import { attemptAsync, FailureError, refusal, unwrap, type Failure } from '@shared/base/failure';
import { formatTable } from '@shared/base/plain-text';
import { count, decodeText, quote } from '@shared/base/text';
import { effectiveMap } from '@shared/chips/effective-map';
import { cameraChipsOf, gatherReport } from '@shared/contract/gather-report';
import { filesOfReport, packReport } from '@shared/formats/report/pack';
import type { Chip } from '@shared/model/chip';
import { likeliestNodes, nodesOfChip } from '@shared/model/picture/pick-node';
import { REPORT_PART_IDS, type ReportPart, type ReportSection } from '@shared/model/report';
import { withoutJpeg } from '../../engine/video/decode-jpeg';
import { checkWritable, writeFileAtomically } from '../../files/write-file';
import { optionParser, type SharedOptions } from '../input/options';
import { checkDriver } from '../session/check-driver';
import { describeChip, holdStream, type PickedChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { failureText } from '../terminal/failure-text';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface ReportOptions {
  output?: string;
  without?: ReportPart[];
  wholeLog?: boolean;
  withNames?: boolean;
  withCheck?: boolean;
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

/** Keeps the chips powered if that was asked. One that cannot be woken is still covered. */
async function wake({ engine, options }: Session, chips: Chip[]): Promise<void> {
  for (const { key, power } of options.keepPowered ? chips : []) {
    if (!power || power.by === 'stream') continue;
    const woken = await attemptAsync(() => engine.call('keepPowered', { chip: key, keep: true }));
    if (!woken.ok) tell(failureText(woken.failure));
  }
}

/** Starts the likeliest stream from one of `chips`, and waits for its first frame. */
async function streamFrame(session: Session, chips: Chip[]): Promise<ReportSection> {
  const { engine } = session;
  const nodes = await engine.call('listCaptureNodes', {});
  const [fed] = likeliestNodes(chips.flatMap(({ key }) => nodesOfChip(nodes, key)));
  if (!fed)
    throw refusal(
      `No capture node is linked to ${chips.map(({ name }) => name).join(' or ') || 'a chip'}`,
    );
  let stoppedBy: Failure | undefined;
  session.onEvent = (event) => {
    if (event.event === 'streamed') stoppedBy ??= event.data.failure;
  };
  await holdStream(session, fed.node);
  const noFrame = sleep(FRAME_TIMEOUT_MS, null, { ref: false });
  const frame = await Promise.race([engine.call('takeFrame', {}), noFrame]);
  if (frame) return frameSection(frame, encodePng(rasterOf(withoutJpeg(frame), {})));
  if (stoppedBy) throw new FailureError(stoppedBy);
  return { gist: ['No frame came.'] };
}

function requireOneChipFor(options: SharedOptions, names: string[]): void {
  const { map, chip, pageRegister, addressBits, valueBits, byteOrder, step, burst } = options;
  const described = [map, chip, pageRegister, addressBits, valueBits, byteOrder, step, burst];
  if (names.length !== 1 && described.some((option) => option !== undefined))
    throw refusal(
      '--map, --chip and the options for widths and pages describe one chip',
      'Name just that chip.',
    );
}

async function report(session: Session, names: string[], own: ReportOptions): Promise<number> {
  const { engine, options } = session;
  const { output, without: leftOut = [], wholeLog, withNames, withCheck } = own;
  if (output !== undefined) await checkWritable(output);
  requireOneChipFor(options, names);
  if (withCheck && names.length !== 1)
    throw refusal('--with-check checks the driver of one chip', 'Name that chip.');
  const picks: PickedChip[] = [];
  for (const name of names) picks.push(await describeChip(session, name));
  const chips = names.length > 0 ? picks.map(({ chip }) => chip) : cameraChipsOf(session.inventory);
  const check =
    withCheck &&
    (await attemptAsync(() => checkDriver(session, chips[0]!, options.keepStreaming === true)));
  if (check && !check.ok) tell(failureText(check.failure));
  // The frame comes before the other parts, so that the log and the receiver show what went wrong while it was awaited.
  const frame = options.keepStreaming && (await attemptAsync(() => streamFrame(session, chips)));
  if (frame && !frame.ok) tell(failureText(frame.failure));
  await wake(session, chips);
  const gathered = await gatherReport({
    call: engine.call,
    job: 'report',
    chips: picks.map(({ chip }) => chip.key),
    mapOf: ({ key, entry }) =>
      picks.find(({ chip }) => chip.key === key)?.map ?? effectiveMap(entry),
    leftOut,
    wholeLog,
    extras: {
      ...(frame && { frame: () => unwrap(frame) }),
      ...(check && { check: () => checkSection([unwrap(check)]) }),
    },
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
    .option('--with-check', "check the chip's driver too, which sets its controls and modes")
    .option('--whole-log', "include the kernel's lines about other devices too")
    .option('--with-names', 'include the names of the host and of users')
    .action((chips: string[], own: ReportOptions) =>
      run((session) => report(session, chips, own), 'harmless'),
    );
