import { clamp } from '@shared/base/numbers';

const SMALLEST_BYTES = 4 << 10;
const LARGEST_BYTES = 384 << 10;
/** How long a piece may keep the link, which is the longest that a register's answer waits for it. */
const HOLD_MS = 20;

/** Finds how much of a frame to ask for at a time. */
export class ChunkSize {
  bytes = 4 * SMALLEST_BYTES;
  private roundTripMs = Infinity;

  /** Takes in how long any request took, and how much it brought. */
  note(ms: number, bytes = 0): void {
    this.roundTripMs = Math.min(this.roundTripMs, ms);
    const heldMs = ms - this.roundTripMs;
    const isFull = bytes > this.bytes / 2;
    if (heldMs > HOLD_MS && bytes > 0) this.bytes /= 2;
    else if (heldMs < HOLD_MS / 2 && isFull) this.bytes *= 2;
    this.bytes = clamp(this.bytes, SMALLEST_BYTES, LARGEST_BYTES);
  }
}
