import type { FrameRequest } from '@shared/contract/engine';
import type { Frame, Measuring } from '@shared/model/picture/frame';
import { steadyMs } from '../../hardware/system/clock';
import type { Streamer } from './streamer';

/** The lower limit of the timeout for a frame. A test value in a register may stop the sensor. */
const MIN_FRAME_TIMEOUT_MS = 2000;
const TIMEOUT_FRAMES = 4;
const CANCEL_CHECK_MS = 100;

/** Waits for this long, and throws if the work was cancelled meanwhile. */
export type Pause = (ms: number) => Promise<void>;

/** Returns the next frame, or null if none comes in time. Without `request` it has no pixels. */
export async function nextFrame(
  streamer: Streamer,
  pause: Pause,
  request?: FrameRequest,
): Promise<Frame | null> {
  const taking = streamer.takeFrame(request);
  const timeoutMs = Math.max(MIN_FRAME_TIMEOUT_MS, TIMEOUT_FRAMES * (streamer.intervalMs ?? 0));
  // Pixels from a remote board can be slow to arrive, so time out only if frame timestamps stop.
  const since = steadyMs();
  let frame: Frame | null | undefined;
  while (frame === undefined && steadyMs() - Math.max(since, streamer.lastFrameAt) < timeoutMs)
    frame = await Promise.race([taking, pause(CANCEL_CHECK_MS).then(() => undefined)]);
  await pause(0);
  return frame ?? null;
}

/** Discards frames, so that a register write has reached the picture. Returns false if they stop. */
export async function skipFrames(
  streamer: Streamer,
  pause: Pause,
  count: number,
): Promise<boolean> {
  for (let skipped = 0; skipped < count; skipped++)
    if (!(await nextFrame(streamer, pause))) return false;
  return true;
}

/** A region needs full resolution. A whole frame may be subsampled to suit a slow link. */
export function pixelsFor({ region, overrides }: Measuring): FrameRequest {
  return {
    shrink: region ? undefined : 1,
    stride: overrides?.stride,
    isCompact: overrides?.isCompact,
  };
}
