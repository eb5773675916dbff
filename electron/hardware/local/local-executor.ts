import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import { blockFor } from '@shared/base/block-for';
import { steadyMs } from '../system/clock';
import type { Clock, Executor, Repetition, SampleListener } from '../system/executor';
import type { BufferQueue, CaptureLoop, CaptureListener } from '../system/capture-loop';
import type { CallList, Cleanup, Outcomes } from '../system/steps';
import type { System } from '../system/system';
import { LocalCaptureLoop } from './local-capture-loop';
import { PreparedCalls } from './prepared-calls';
import { SamplingPriority } from './sampling-priority';

/**
 * The time budget of one call list. The calls block the thread, so a user's write or
 * cancellation can be handled only between call lists.
 */
const BUDGET_MS = 8;
const BULK_BUDGET_MS = 30;
/** The precision of Node's timers. This last part of a wait blocks the thread, to end on time. */
const TIMER_SLACK_MS = 2;

/**
 * Sends the steps that undo our hardware changes to another process, which runs the latest list if
 * this process is killed.
 */
export type Guardian = (callLists: readonly Cleanup[]) => void;

/**
 * Waits until `time` on the `steadyMs` clock. Returns how many ms of the wait blocked the thread.
 */
async function waitUntil(time: number, signal: AbortSignal): Promise<number> {
  const timerMs = time - steadyMs() - TIMER_SLACK_MS;
  await (timerMs >= 1 ? sleep(timerMs, undefined, { signal }) : nextIteration());
  signal.throwIfAborted();
  const restMs = Math.max(time - steadyMs(), 0);
  blockFor(restMs);
  return restMs;
}

/**
 * Runs lists of system calls on the engine's own thread. Used for this machine's
 * hardware and for the simulated demo board.
 */
export class LocalExecutor implements Executor {
  private readonly promptness = new SamplingPriority();
  private cleanups: readonly Cleanup[] = [];
  /** When the next periodic sample is due. Other call lists use this as their deadline. */
  private nextTickAt = Infinity;

  constructor(
    private readonly system: System,
    private readonly guardian?: Guardian,
  ) {}

  run(callList: CallList): Outcomes {
    const prepared = new PreparedCalls(this.system, callList);
    const budgetMs = callList.isBulk ? BULK_BUDGET_MS : BUDGET_MS;
    this.runGuarded(prepared, Math.min(steadyMs() + budgetMs, this.nextTickAt));
    return prepared;
  }

  runAll(callLists: readonly CallList[]): Outcomes[] {
    return callLists.map((callList) => this.run(callList));
  }

  repeat(callLists: readonly CallList[], clock: Clock, listener: SampleListener): Repetition {
    const controller = new AbortController();
    const prepared = callLists.map((callList) => new PreparedCalls(this.system, callList));
    const stop = (): void => {
      if (controller.signal.aborted) return;
      controller.abort();
      this.nextTickAt = Infinity;
      this.promptness.end();
    };
    const end = (): void => {
      stop();
      listener([], true);
    };
    this.tick(prepared, clock, listener, controller.signal).then(end, (error: unknown) => {
      if (!controller.signal.aborted) throw error;
    });
    return {
      get hasEnded() {
        return controller.signal.aborted;
      },
      stop,
      finish: () => [],
    };
  }

  startCapture(queue: BufferQueue, listener: CaptureListener): CaptureLoop {
    return new LocalCaptureLoop(this.system, queue, listener);
  }

  setCleanups(callLists: readonly Cleanup[]): void {
    this.cleanups = callLists;
    this.guardian?.(callLists);
  }

  prefetch(): void {
    // Local sysfs reads are fast, so there is nothing to prefetch.
  }

  isOwnThread(): boolean {
    return false;
  }

  private runGuarded(prepared: PreparedCalls, deadline?: number): void {
    const { ifKilled } = prepared.callList;
    if (!ifKilled || !this.guardian) return prepared.run(deadline);
    this.guardian([...ifKilled, ...this.cleanups]);
    try {
      prepared.run(deadline);
    } finally {
      this.guardian(this.cleanups);
    }
  }

  private async tick(
    callLists: PreparedCalls[],
    { periodMs, count, delayMs, batchMs }: Clock,
    listener: SampleListener,
    signal: AbortSignal,
  ): Promise<void> {
    const calledAt = steadyMs();
    await this.promptness.prepare(1000 / periodMs);
    signal.throwIfAborted();
    this.promptness.begin();
    let due = Math.max(calledAt + delayMs, steadyMs());
    let batchBegan = -Infinity;
    for (let taken = 0; taken < count; taken++, due += periodMs) {
      this.nextTickAt = due;
      const blockedMs = await waitUntil(due, signal);
      this.nextTickAt = Infinity;
      const now = steadyMs();
      const missed = Math.floor(Math.max(now - due, 0) / periodMs);
      due += missed * periodMs;
      for (const callList of callLists) this.runGuarded(callList);
      this.promptness.record(blockedMs, now);
      const endsBatch = now - batchBegan >= batchMs;
      if (endsBatch) batchBegan = now;
      listener([{ timeMs: now, receivedAt: now, missed, outcomes: callLists }], endsBatch);
      signal.throwIfAborted();
    }
  }
}
