import { clamp } from '@shared/base/numbers';

const MOST_CELLS = 224;
const FEWEST_CELLS = 64;
/** A frame at 60 Hz, and a quarter more. */
const LATE_MS = 21;
/** After a longer gap, the last frame was not part of the same run. */
const PAUSE_MS = 200;

/**
 * How many cells one frame may change. A whole grid of new values takes longer than a frame to lay
 * out, so it gets several, and more on a machine that falls behind. Each cell shows its newest value.
 */
export class FrameBudget {
  private cells = MOST_CELLS;
  /** When the last frame began that had to leave cells for the next. */
  private fullFrameAt = -Infinity;

  /** `time` is the frame's, and `waiting` how many cells want painting. */
  take(time: number, waiting: number): number {
    const interval = time - this.fullFrameAt;
    if (interval < PAUSE_MS) {
      const wanted = interval > LATE_MS ? this.cells * 0.85 : this.cells + 0.25;
      this.cells = clamp(wanted, FEWEST_CELLS, MOST_CELLS);
    }
    this.fullFrameAt = waiting > this.cells ? time : -Infinity;
    return this.cells;
  }
}
