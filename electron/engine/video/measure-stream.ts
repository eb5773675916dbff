// Observes the running stream for the judges of a search for a cause.
import { refusal } from '@shared/base/failure';
import type { EngineCalls, StreamFigures } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { Job } from '../jobs/jobs';
import { nextFrame, pixelsFor, skipFrames } from './next-frame';
import type { Streamer } from './streamer';

/** An odd number, so that the frame intervals have a median. */
const MEASURED_FRAMES = 5;
/** Without a stream, each frame to settle stands for this long: one frame at 15 a second. */
const SETTLING_FRAME_MS = 67;

/** Waits for a write to take effect. Returns false if a running stream gives no frames. */
export async function settle(streamer: Streamer, job: Job, frames: number): Promise<boolean> {
  if (streamer.node !== undefined) return skipFrames(streamer, (ms) => job.pause(0, 1, ms), frames);
  await job.pause(0, 1, frames * SETTLING_FRAME_MS);
  return true;
}

/** Measures a few frames. Returns null if they stop coming. */
export async function measureStream(
  streamer: Streamer,
  job: Job,
  { mean: measuring }: PayloadOf<EngineCalls['measureStream']>,
): Promise<StreamFigures | null> {
  streamer.requireRunning();
  const figures: StreamFigures = { frames: MEASURED_FRAMES, damaged: 0 };
  const intervals: number[] = [];
  for (let taken = 0; taken < MEASURED_FRAMES; taken++) {
    const wantsPixels = measuring && figures.mean === undefined;
    const pause = (ms: number): Promise<void> => job.pause(taken, MEASURED_FRAMES, ms);
    const frame = await nextFrame(streamer, pause, wantsPixels ? pixelsFor(measuring) : undefined);
    if (!frame) return null;
    if (streamer.intervalMs !== undefined) intervals.push(streamer.intervalMs);
    if (frame.isDamaged) figures.damaged++;
    if (frame.isDamaged || !wantsPixels) continue;
    // Imported on demand, since the pixel formats would slow every command's start.
    figures.mean = (await import('./channel-means')).measureFrame(frame, measuring)?.mean;
    if (figures.mean === undefined) throw refusal('The region does not lie within the frame');
  }
  const median = intervals.sort((a, b) => a - b)[intervals.length >> 1];
  return { ...figures, fps: median && 1000 / median };
}
