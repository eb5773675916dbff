// Steps a register or control through a list of values, and measures the picture at each. The
// original value is restored afterwards, even after a failure.
import { CANCELLED, FailureError, refusal, toFailure, type Failure } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { SweepPoint, SweepResult } from '@shared/model/picture/sweep';
import type { Job } from '../jobs/jobs';
import { nextFrame, pixelsFor, skipFrames } from './next-frame';
import type { Streamer } from './streamer';
import type { SweptValue } from './swept-value';

type Request = PayloadOf<EngineCalls['sweep']>;

interface ActiveSweep {
  value: SweptValue;
  isAbandoned?: boolean;
}

export class Sweeper {
  private active?: ActiveSweep;

  constructor(private readonly streamer: Streamer) {}

  /** Throws during a sweep, since another write would distort the measurement or be undone. */
  requireIdle(): void {
    if (this.active && !this.active.value.undo.isOver)
      throw refusal('A sweep is running, so nothing else is written', 'Wait for it, or cancel it.');
  }

  /**
   * Ends the sweep, and restores the swept register or control. Called when the stream stops or
   * writes are switched off.
   */
  abandon(): void {
    const { active } = this;
    if (!active) return;
    active.isAbandoned = true;
    void active.value.undo.restore();
  }

  async sweep(job: Job, request: Request, prepare: () => SweptValue): Promise<SweepResult> {
    this.requireIdle();
    this.streamer.requireRunning();
    const active: ActiveSweep = (this.active = { value: prepare() });
    const { earlier } = active.value;
    const points: SweepPoint[] = [];
    let stoppedBy: Failure | undefined;
    try {
      for (const asked of request.values)
        points.push(await this.step(job, request, active, asked, points.length));
    } catch (error) {
      stoppedBy = toFailure(error);
    }
    return { earlier, points, stoppedBy, notRestored: await active.value.undo.restore() };
  }

  private async step(
    job: Job,
    request: Request,
    active: ActiveSweep,
    asked: bigint,
    done: number,
  ): Promise<SweepPoint> {
    const { values, settlingFrames } = request;
    const pause = async (ms: number): Promise<void> => {
      await job.pause(done, values.length, ms);
      if (active.isAbandoned) throw new FailureError(CANCELLED);
    };
    await pause(0);
    const taken = active.value.set(asked);
    if (!(await skipFrames(this.streamer, pause, settlingFrames))) return { asked, taken };
    const frame = await nextFrame(this.streamer, pause, pixelsFor(request));
    const { intervalMs } = this.streamer;
    if (!frame) return { asked, taken };
    // Imported on demand, since the pixel formats and JPEG decoder would slow every command's
    // start.
    const { channelMeans } = await import('./channel-means');
    const means = frame.isDamaged ? undefined : channelMeans(frame, request);
    return { asked, taken, means, intervalMs };
  }
}
