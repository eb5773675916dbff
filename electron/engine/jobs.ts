import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { CANCELLED, FailureError, refusal } from '@shared/base/failure';
import type { Progress } from '@shared/contract/engine';

const PROGRESS_INTERVAL_MS = 50;
/** Timers may fire this much early, and a chip's delay is a minimum. */
const TIMER_SLACK_MS = 1;

/** Long work that reports progress and can be cancelled between its steps. */
export class Job {
  private readonly cancellation = new AbortController();
  private reportedAt = 0;

  constructor(
    private readonly name: string,
    private readonly report: (progress: Progress) => void,
  ) {}

  cancel(): void {
    this.cancellation.abort();
  }

  /** Lets other requests run, and throws if this job was cancelled meanwhile. */
  async pause(done: number, total: number, delayMs = 0): Promise<void> {
    const now = performance.now();
    if (now + delayMs - this.reportedAt >= PROGRESS_INTERVAL_MS) {
      this.reportedAt = now;
      this.report({ job: this.name, done, total });
    }
    const { signal } = this.cancellation;
    await (delayMs > 0
      ? sleep(delayMs + TIMER_SLACK_MS, undefined, { signal }).catch(() => undefined)
      : nextTurn());
    if (signal.aborted) throw new FailureError(CANCELLED);
  }
}

export class Jobs {
  private readonly running = new Map<string, Job>();

  constructor(private readonly report: (progress: Progress) => void) {}

  get busy(): boolean {
    return this.running.size > 0;
  }

  async run<T>(name: string, work: (job: Job) => Promise<T>): Promise<T> {
    if (this.running.has(name)) throw refusal('That job is running already');
    const job = new Job(name, this.report);
    this.running.set(name, job);
    try {
      return await work(job);
    } finally {
      this.running.delete(name);
    }
  }

  cancel(name: string): void {
    this.running.get(name)?.cancel();
  }

  cancelAll(): void {
    for (const job of this.running.values()) job.cancel();
  }
}
