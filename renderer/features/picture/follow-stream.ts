// Takes frames from the stream, one at a time. Those that come meanwhile are dropped at the source.
import { attemptAsync, refusal } from '@shared/base/failure';
import type { Frame, FrameFormat } from '@shared/model/picture/frame';
import { PIXEL_LAYOUTS } from '@shared/model/picture/layouts';
import { call } from '../../platform/ipc';
import { reportFigure } from '../../state/picture-figures';
import { restartRate, useStream } from '../../state/stream';
import { useWrites } from '../../state/write-log';
import { show, unpack, useShown, workOut } from './shown-frame';
import { usePicture, useZoom, type Taken } from './store';

/** A region keeps at least so many pixels each way when frames are shrunk. */
const FEWEST_IN_A_REGION = 32;

/** View pixels for each of the frame's, as the picture was last drawn. */
let viewScale = 0.25;
let shownFormat: FrameFormat | undefined;
let beforeWrite: Taken | undefined;

export function noteViewScale(scale: number): void {
  viewScale = scale;
}

function wantedShrink({ fourcc }: FrameFormat): number {
  const { region } = usePicture.getState();
  // A Bayer cell has two pixels each way, and gives one colour.
  const cell = PIXEL_LAYOUTS.get(fourcc)?.kind === 'bayer' ? 2 : 1;
  const forRegion = region ? Math.min(region.width, region.height) / FEWEST_IN_A_REGION : Infinity;
  return Math.max(Math.floor(Math.min(1 / (viewScale * cell), forRegion)), 1);
}

function ask(format: FrameFormat): Promise<Frame | null> {
  const { stride } = usePicture.getState().overrides;
  return call('takeFrame', { shrink: wantedShrink(format), stride }).catch(() => null);
}

async function follow(format: FrameFormat): Promise<void> {
  const isWanted = (): boolean => useStream.getState().running?.format === format;
  let next = ask(format);
  for (let frame = await next; frame && isWanted(); frame = await next) {
    next = ask(format);
    const taken = frame;
    const shown = await attemptAsync(async () => workOut(await unpack(taken)));
    if (!isWanted()) return;
    reportFigure('mean', shown.ok && !frame.isDamaged ? shown.value.measured?.mean : undefined);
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

/** With all that was said of this one format. */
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

/** The frame on screen if it is whole, or else the next one. */
export async function wholeFrame(): Promise<Frame> {
  const onScreen = useShown.getState().shown?.original;
  if (onScreen?.shrink === 1) return onScreen;
  const frame = await call('takeFrame', {});
  if (!frame)
    throw refusal(
      'The frame on screen was shrunk, and the stream has ended',
      'Stream again, and freeze it.',
    );
  return frame;
}

export async function toggleFreeze(): Promise<void> {
  const isFrozen = !usePicture.getState().isFrozen;
  usePicture.setState({ isFrozen });
  if (!isFrozen || useShown.getState().shown?.frame.shrink === 1) return;
  const taken = await unpack(await wholeFrame());
  if (usePicture.getState().isFrozen) show(workOut(taken));
}

export function followStream(): void {
  useStream.subscribe(({ running }, before) => {
    if (running && running !== before.running) begin(running.format);
  });
  usePicture.subscribe(() => {
    const { shown, failure } = useShown.getState();
    if (shown) useShown.setState({ shown: workOut(shown), failure });
  });
  useWrites.subscribe(({ underWay, entries }, earlier) => {
    if (underWay > earlier.underWay)
      beforeWrite = useStream.getState().running && useShown.getState().shown;
    if (entries.length === earlier.entries.length) return;
    restartRate();
    const { what, written } = entries.at(-1)!;
    usePicture.setState({
      before: beforeWrite && { ...beforeWrite, write: `${what} = ${written}` },
    });
  });
}
