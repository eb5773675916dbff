import { attemptAsync } from '@shared/base/failure';

/** At lower rates a tick can wait for another thread's time slice to end. */
const PROMPT_FROM_HZ = 200;
const REVIEW_MS = 500;

/**
 * Puts the thread ahead of others while it samples fast, but only while it mostly sleeps. A bus
 * that keeps it busy must not starve the rest of a small board.
 */
export class Promptness {
  private set?: (on: boolean) => void;
  private isOn = false;
  private busyMs = 0;
  private since = 0;

  async begin(rateHz: number): Promise<void> {
    if (rateHz < PROMPT_FROM_HZ) return void (this.set = undefined);
    const loaded = await attemptAsync(() => import('../hardware/prompt-wakeups'));
    this.set = loaded.ok ? loaded.value.setPromptWakeups : undefined;
  }

  /** Takes in that a sample was read between these times. */
  record(start: number, end: number): void {
    this.busyMs += end - start;
    if (end - this.since < REVIEW_MS) return;
    this.switch(this.busyMs < (end - this.since) / 2);
    this.busyMs = 0;
    this.since = end;
  }

  end(): void {
    this.switch(false);
    this.since = 0;
  }

  private switch(on: boolean): void {
    if (!this.set || on === this.isOn) return;
    this.isOn = on;
    this.set(on);
  }
}
