const FAILURES_TOLERATED = 3;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 4000;

/** Spaces out reads of registers that keep failing: each can cost a bus timeout and a log line. */
export class Backoff {
  private readonly failures: Uint8Array;
  private readonly retryAt: Float64Array;

  constructor(length: number) {
    this.failures = new Uint8Array(length);
    this.retryAt = new Float64Array(length);
  }

  isDue(index: number, now: number): boolean {
    return this.retryAt[index]! <= now;
  }

  record(index: number, failed: boolean, now: number): void {
    const failures = failed ? Math.min(this.failures[index]! + 1, 32) : 0;
    this.failures[index] = failures;
    const excess = failures - FAILURES_TOLERATED;
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** excess, LONGEST_PAUSE_MS);
    this.retryAt[index] = excess < 0 ? 0 : now + pause;
  }
}
