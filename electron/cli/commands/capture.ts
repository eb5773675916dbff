import { setTimeout as sleep } from 'node:timers/promises';
import { strideMisfit } from '@shared/analysis/picture/misfit';
import { encodePng } from '@shared/analysis/picture/png';
import { rasterOf } from '@shared/analysis/picture/raster';
import { attempt, FailureError, refusal, type Failure } from '@shared/base/failure';
import { count as counted, printable, quote } from '@shared/base/text';
import {
  describeFormat,
  describeStorage,
  withOverrides,
  type Frame,
  type FrameFormat,
  type Overrides,
} from '@shared/model/picture/frame';
import { describeDrops } from '@shared/model/picture/frame-counter';
import { channelMeans } from '../../engine/video/channel-means';
import { withoutJpeg } from '../../engine/video/decode-jpeg';
import { checkWritable, writeFileAtomically } from '../../files/write-file';
import { integerOption } from '../input/options';
import {
  addPictureOptions,
  overridesOf,
  requireRegionInFrame,
  type PictureOptions,
} from '../input/picture-options';
import { countFrames } from '../session/count-frames';
import { pickNode } from '../session/pick-node';
import type { Session } from '../session/session';
import { failureText } from '../terminal/failure-text';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface CaptureOptions extends PictureOptions {
  count: number;
  timeout: number;
  output?: string;
}

function isPng(file = ''): boolean {
  return /\.png$/i.test(file);
}

async function checkOutput(options: CaptureOptions, json = false): Promise<void> {
  const { output, region } = options;
  const hasOverrides = Object.values(overridesOf(options)).some((each) => each !== undefined);
  if (hasOverrides && !isPng(output) && !json)
    throw refusal(
      '--bayer-order, --shift, --compact, --swap-bytes and --stride change only a PNG and the means',
      'Add -o FILE.png, or --json.',
    );
  if (region && !json) throw refusal('--region changes only the means', 'Add --json.');
  if (output === undefined) return;
  if (!/\.(png|raw)$/i.test(output)) throw refusal(`${quote(output)} must end in .png or .raw`);
  await checkWritable(output);
}

async function save(frame: Frame, output: string, overrides: Overrides): Promise<void> {
  const bytes = isPng(output) ? encodePng(rasterOf(withoutJpeg(frame), overrides)) : frame.data;
  await writeFileAtomically(output, bytes);
  if (frame.isDamaged) tell('note: the saved frame is damaged');
}

/** Takes the frame to save or measure. One that is only measured may be subsampled or missing. */
function takeFrame(
  { engine }: Session,
  { output, region, stride, compact, timeout }: CaptureOptions,
): Promise<Frame | null> {
  if (output !== undefined) return engine.call('takeFrame', {});
  // A triggered camera may send exactly the frames that were asked for, which is no failure.
  const noMore = sleep(timeout * 1000, null, { ref: false });
  const shrink = region ? undefined : 1;
  return Promise.race([engine.call('takeFrame', { shrink, stride, isCompact: compact }), noMore]);
}

function meansOf(frame: Frame | null | undefined, options: CaptureOptions): object | null {
  if (!frame || frame.isDamaged) return null;
  const { region } = options;
  const means = attempt(() => channelMeans(frame, { region, overrides: overridesOf(options) }));
  if (!means.ok) tell(`the means are not measured: ${failureText(means.failure)}`);
  return (means.ok && means.value) || null;
}

/** Says if the frames do not fit their format. With --json, `meansOf` says that. */
function tellMisfit(
  format: FrameFormat,
  frame: Frame | null | undefined,
  overrides: Overrides,
): void {
  const ofValues = (): Failure | undefined => {
    const means = frame && !frame.isDamaged && attempt(() => channelMeans(frame, { overrides }));
    return means && !means.ok && means.failure.fix === 'overrideFormat' ? means.failure : undefined;
  };
  const misfit = strideMisfit(withOverrides(format, overrides)) ?? ofValues();
  if (misfit) tell(`note: ${failureText(misfit)}`);
}

async function capture(session: Session, options: CaptureOptions): Promise<number> {
  const { count, timeout: timeoutSeconds, output } = options;
  const { json } = session.options;
  await checkOutput(options, json);
  const node = await pickNode(session);
  const {
    format,
    counter,
    result: frame,
  } = await countFrames(session, node, { count, timeoutSeconds }, (streamed, stopWaiting) => {
    requireRegionInFrame(options, streamed);
    if (output === undefined) stopWaiting();
    return output !== undefined || json ? takeFrame(session, options) : undefined;
  });
  if (frame === null && output !== undefined)
    throw new FailureError({ cause: 'The stream ended before a frame was saved' });
  if (frame && output !== undefined) await save(frame, output, overridesOf(options));
  const storage = describeStorage(format);
  if (storage) tell(`note: this receiver's pixels are ${storage}, and are read that way`);
  if (!json) tellMisfit(format, frame, overridesOf(options));
  const { frames, fps = null, dropped = null, damaged } = counter;
  const { fourcc, width, height, stride } = format;
  const rate = fps === null ? '' : ` at ${fps.toFixed(2)} fps`;
  const what = `${counted(frames, 'frame')} of ${describeFormat(format)}, stride ${stride}`;
  const figures = { node, fourcc, width, height, stride, frames, fps, dropped, damaged };
  if (json) printJson({ ...figures, means: meansOf(frame, options) });
  else print(printable(`${what}${rate}: ${describeDrops(counter.dropped)}, ${damaged} damaged`));
  return session.interruption.status ?? EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  addPictureOptions(
    command
      .description('stream from a node in its present format, and measure the frame rate')
      .option('--count <n>', 'how many frames to measure', integerOption(1, 2 ** 31), 10)
      .option('-o, --output <file>', 'then save the next frame, as .png or .raw')
      .option(
        '--timeout <seconds>',
        'fail if no frame arrives within this time',
        integerOption(1, 86_400),
        5,
      ),
  ).action((own: CaptureOptions) => run((session) => capture(session, own)));
