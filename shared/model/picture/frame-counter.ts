import type { Failure } from '../../base/failure';
import { grouped } from '../../base/text';

/** What the kernel says of one buffer. */
export interface FrameTick {
  /** On the kernel's clock. */
  timeMs: number;
  /** It stays the same where the driver's numbers say nothing of dropped frames. */
  sequence: number;
  /** The driver flagged it, or filled only part of it. */
  isDamaged: boolean;
}

export function noFrames(node: string, seconds: number): Failure {
  return {
    cause: `${node} is streaming, but no frame has come for ${seconds} s`,
    cure: "Check that the sensor has left standby, that its lanes and link frequency are the receiver's, and the cable. A trace shows what the driver wrote.",
  };
}

/** The time from one frame to the next, also across frames that were dropped. */
export function intervalBetween(earlier: FrameTick, later: FrameTick): number | undefined {
  const frames = Math.max((later.sequence - earlier.sequence) | 0, 1);
  return later.timeMs > earlier.timeMs ? (later.timeMs - earlier.timeMs) / frames : undefined;
}

/** The order of the ticks does not matter, since a board's may overtake each other. */
export class FrameCounter {
  frames = 0;
  damaged = 0;
  private first?: FrameTick;
  private last?: FrameTick;

  constructor(ticks: readonly FrameTick[] = []) {
    for (const tick of ticks) this.add(tick);
  }

  /** The gaps in the sequence numbers. Undefined if the frames are not numbered. */
  get dropped(): number | undefined {
    const numbered = this.first ? ((this.last!.sequence - this.first.sequence) | 0) + 1 : 0;
    if (numbered === 1 && this.frames > 1) return undefined;
    return Math.max(numbered - this.frames, 0);
  }

  /** Of the source, so dropped frames count too. Undefined without two different timestamps. */
  get fps(): number | undefined {
    const spanMs = this.first ? this.last!.timeMs - this.first.timeMs : 0;
    return spanMs > 0 ? ((this.frames + (this.dropped ?? 0) - 1) * 1000) / spanMs : undefined;
  }

  add(tick: FrameTick): void {
    this.frames++;
    if (tick.isDamaged) this.damaged++;
    if (!this.first || tick.timeMs < this.first.timeMs) this.first = tick;
    if (!this.last || tick.timeMs >= this.last.timeMs) this.last = tick;
  }
}

export function describeDrops(dropped: number | undefined): string {
  return dropped === undefined ? 'drops unknown' : `${grouped(dropped)} dropped`;
}
