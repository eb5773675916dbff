import type { Failure } from '../../base/failure';
import { grouped } from '../../base/text';
import { missedIn, NEIGHBOURS, type Gap } from './timestamp-gaps';

/** How many of the latest frames are kept, to put late arrivals in order and to judge their gaps. */
const KEPT_FRAMES = 64;
/** Without sequence numbers, fewer frames than this cannot show the usual period. */
const FEWEST_FOR_GAPS = 4;

/** The kernel's metadata for one captured frame. */
export interface FrameTick {
  /** The buffer's timestamp in milliseconds, on the kernel's clock. */
  timeMs: number;
  /** The frame's sequence number. It is constant if the driver's numbers cannot reveal drops. */
  sequence: number;
  /** The driver flagged the buffer with an error, or filled only part of it. */
  isDamaged: boolean;
}

export function noFrames(node: string, seconds?: number): Failure {
  const period = seconds === undefined ? '' : ` for ${seconds} s`;
  return {
    cause: `${node} is streaming, but no frame has come${period}`,
    cure: "Check the cable, that the sensor has left standby, and that its lanes and link frequency match the receiver's. A trace shows what the driver wrote.",
  };
}

/**
 * Returns the frame interval in milliseconds, averaged over any frames dropped between the two.
 * Returns undefined if the timestamp did not advance.
 */
export function intervalBetween(earlier: FrameTick, later: FrameTick): number | undefined {
  const { ms, numbered } = gapBetween(earlier, later);
  return ms > 0 ? ms / numbered : undefined;
}

function gapBetween(earlier: FrameTick, later: FrameTick): Gap {
  const numbered = Math.max((later.sequence - earlier.sequence) | 0, 1);
  const hasNumbers = later.sequence !== earlier.sequence;
  return { ms: later.timeMs - earlier.timeMs, numbered, hasNumbers };
}

/**
 * Counts frames and drops, and measures the frame rate. Frames may be added in any order, since
 * their metadata can arrive out of order from a remote board.
 */
export class FrameCounter {
  frames = 0;
  damaged = 0;
  private first?: FrameTick;
  /** The latest frames, in the order of their timestamps. */
  private readonly kept: FrameTick[] = [];
  /** How many of the gaps between the `kept` frames are already counted in `missedEarlier`. */
  private judged = 0;
  private missedEarlier = 0;

  constructor(ticks: readonly FrameTick[] = []) {
    for (const tick of ticks) this.add(tick);
  }

  /**
   * The number of frames missing from the sequence numbers or between the timestamps. Undefined if
   * neither can show that.
   */
  get dropped(): number | undefined {
    const { first, frames } = this;
    const numbered = first ? ((this.kept.at(-1)!.sequence - first.sequence) | 0) + 1 : 0;
    const hasGaps = frames >= FEWEST_FOR_GAPS && this.spanMs > 0;
    if (numbered === 1 && frames > 1 && !hasGaps) return undefined;
    return Math.max(numbered - frames, 0) + this.missedEarlier + this.missedUpTo(Infinity);
  }

  /**
   * The source's frame rate, which includes dropped frames. Undefined until there are two different
   * timestamps.
   */
  get fps(): number | undefined {
    const { spanMs } = this;
    return spanMs > 0 ? ((this.frames + (this.dropped ?? 0) - 1) * 1000) / spanMs : undefined;
  }

  private get spanMs(): number {
    return this.first ? this.kept.at(-1)!.timeMs - this.first.timeMs : 0;
  }

  add(tick: FrameTick): void {
    const { kept } = this;
    this.frames++;
    if (tick.isDamaged) this.damaged++;
    if (!this.first || tick.timeMs < this.first.timeMs) this.first = tick;
    kept.splice(kept.findLastIndex(({ timeMs }) => timeMs <= tick.timeMs) + 1, 0, tick);
    if (kept.length < KEPT_FRAMES) return;
    // Count the older half for good, and keep enough of it to judge the gaps that follow.
    this.missedEarlier += this.missedUpTo(KEPT_FRAMES / 2);
    kept.splice(0, KEPT_FRAMES / 2 - NEIGHBOURS);
    this.judged = NEIGHBOURS;
  }

  /** Counts the frames that only the timestamps show as missing, in the gaps before `end`. */
  private missedUpTo(end: number): number {
    const gaps = this.kept.slice(1).map((tick, at) => gapBetween(this.kept[at]!, tick));
    const isNew = (at: number): boolean => at >= this.judged && at < end;
    return gaps.reduce((sum, _, at) => sum + (isNew(at) ? missedIn(gaps, at) : 0), 0);
  }
}

export function describeDrops(dropped: number | undefined): string {
  return dropped === undefined ? 'drops unknown' : `${grouped(dropped)} dropped`;
}
