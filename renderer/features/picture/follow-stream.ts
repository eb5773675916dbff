// Requests frames from the stream one at a time, and shows them. The engine drops frames that
// arrive while no request is waiting.
import { attemptAsync, refusal } from '@shared/base/failure';
import type { Frame, FrameFormat } from '@shared/model/picture/frame';
import { PIXEL_LAYOUTS } from '@shared/model/picture/layouts';
import { call } from '../../platform/ipc';
import { resetWhen } from '../../platform/store';
import { picturePins, reportFigure } from '../../state/picture-figures';
import { restartRate, stopStream, useStream } from '../../state/stream';
import { useWrites } from '../../state/write-log';
import { misfitOf, show, unpack, useShown, analyseFrame } from './shown-frame';
import { usePicture, useZoom, type Taken } from './store';

/** Subsampling must leave the measured region at least this many pixels in each direction. */
const MIN_REGION_PIXELS = 32;
/**
 * Bayer frames up to this size are fetched with half the usual subsampling factor. That gives a
 * sharper picture, and the extra data costs little.
 */
const SMALL_FRAME_BYTES = 2 ** 20;

/** The zoom factor at which the picture was last drawn, in screen pixels per frame pixel. */
let viewScale = 0.25;
let shownFormat: FrameFormat | undefined;
let beforeWrite: Taken | undefined;

export function noteViewScale(scale: number): void {
  viewScale = scale;
}

function wantedShrink({ fourcc, stride, height }: FrameFormat): number {
  const { region } = usePicture.getState();
  // A 2x2 Bayer cell gives only one colour, so a sharp picture needs twice the pixels each way.
  const isBayer = PIXEL_LAYOUTS.get(fourcc)?.kind === 'bayer';
  const cell = isBayer && stride * height <= SMALL_FRAME_BYTES ? 2 : 1;
  const forRegion = region ? Math.min(region.width, region.height) / MIN_REGION_PIXELS : Infinity;
  return Math.max(Math.floor(Math.min(1 / (viewScale * cell), forRegion)), 1);
}

async function follow(format: FrameFormat): Promise<void> {
  const isWanted = (): boolean => useStream.getState().running?.format === format;
  async function ask(): Promise<Frame | null> {
    const { stride, isCompact } = usePicture.getState().overrides;
    const asked = await attemptAsync(() =>
      call('takeFrame', { shrink: wantedShrink(format), stride, isCompact }),
    );
    if (!asked.ok && isWanted()) stopStream(asked.failure);
    return asked.ok ? asked.value : null;
  }
  let next = ask();
  for (let frame = await next; frame && isWanted(); frame = await next) {
    next = ask();
    const taken = frame;
    const shown = await attemptAsync(async () => analyseFrame(await unpack(taken)));
    if (!isWanted()) return;
    const isMeasured = shown.ok && !frame.isDamaged && picturePins().includes('mean');
    const isRight = isMeasured && !misfitOf(shown.value);
    reportFigure('mean', isRight ? shown.value.measured()?.mean : undefined);
    if (usePicture.getState().isFrozen) continue;
    if (shown.ok) show(shown.value);
    else show(useShown.getState().shown, shown.failure);
  }
}

function begin(format: FrameFormat): void {
  const isSame =
    shownFormat?.width === format.width &&
    shownFormat.height === format.height &&
    shownFormat.fourcc === format.fourcc;
  if (!isSame || usePicture.getState().file) forgetPicture();
  shownFormat = format;
  usePicture.setState({ isFrozen: false });
  show(undefined);
  void follow(format);
}

/** Clears the picture and all that depends on its format: the zoom, region and overrides. */
export function forgetPicture(): void {
  shownFormat = undefined;
  useZoom.setState({ zoom: undefined, pointer: undefined });
  usePicture.setState({
    overrides: {},
    region: undefined,
    file: undefined,
    before: undefined,
    isFrozen: false,
  });
  show(undefined);
}

resetWhen('hostChanged', () => {
  if (!usePicture.getState().file) forgetPicture();
});

/**
 * A full-resolution frame: the one on screen unless it is subsampled, or else the stream's next.
 */
export async function wholeFrame(): Promise<Frame> {
  const onScreen = useShown.getState().shown?.original;
  if (onScreen?.shrink === 1) return onScreen;
  const frame = await call('takeFrame', {});
  if (!frame)
    throw refusal(
      'The frame on screen is only a reduced preview, and the stream has ended',
      'Stream again, and freeze the picture to get a full frame.',
    );
  return frame;
}

export async function toggleFreeze(): Promise<void> {
  const isFrozen = !usePicture.getState().isFrozen;
  usePicture.setState({ isFrozen });
  if (!isFrozen || useShown.getState().shown?.frame.shrink === 1) return;
  const taken = await unpack(await wholeFrame());
  if (usePicture.getState().isFrozen) show(analyseFrame(taken));
}

export function followStream(): void {
  useStream.subscribe(({ running }, before) => {
    if (running && running !== before.running) begin(running.format);
  });
  usePicture.subscribe(() => {
    const { shown, failure } = useShown.getState();
    if (shown) useShown.setState({ shown: analyseFrame(shown), failure });
  });
  useWrites.subscribe(({ underWay, entries }, earlier) => {
    if (underWay > earlier.underWay)
      beforeWrite = useStream.getState().running && useShown.getState().shown;
    if (entries.length <= earlier.entries.length) return;
    restartRate();
    if (usePicture.getState().isFrozen) return;
    const { what, written } = entries.at(-1)!;
    usePicture.setState({
      before: beforeWrite && { ...beforeWrite, write: `${what} = ${written}` },
    });
  });
}
