import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import { blockFor } from '@shared/base/block-for';
import { steadyMs } from '../system/clock';
import type { Clock, Executor, Repetition, SampleListener } from '../system/executor';
import type { BufferQueue, CaptureLoop, CaptureListener } from '../system/capture-loop';
import type { StepList, Cleanup, Outcomes } from '../system/steps';
import type { System } from '../system/system';
import { LocalCaptureLoop } from './local-capture-loop';
import { PreparedSteps } from './prepared-steps';
import { SamplingPriority } from './sampling-priority';

/**
 * The time budget of one step list. The calls block the thread, so a user's write or
 * cancellation can be handled only between step lists.
 */
const BUDGET_MS = 8;
const BULK_BUDGET_MS = 30;
/** The precision of Node's timers. This last part of a wait blocks the thread, to end on time. */
const TIMER_SLACK_MS = 2;

/**
 * Sends the steps that undo our hardware changes to another process, which runs the latest list if
 * this process is killed.
 */
export type Guardian = (stepLists: readonly Cleanup[]) => void;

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
  /** When the next periodic sample is due. Other step lists use this as their deadline. */
  private nextTickAt = Infinity;

  constructor(
    private readonly system: System,
    private readonly guardian?: Guardian,
  ) {}

  run(stepList: StepList): Outcomes {
    const prepared = new PreparedSteps(this.system, stepList);
    const budgetMs = stepList.isBulk ? BULK_BUDGET_MS : BUDGET_MS;
    this.runGuarded(prepared, Math.min(steadyMs() + budgetMs, this.nextTickAt));
    return prepared;
  }

  runAll(stepLists: readonly StepList[]): Outcomes[] {
    return stepLists.map((stepList) => this.run(stepList));
  }

  repeat(stepLists: readonly StepList[], clock: Clock, listener: SampleListener): Repetition {
    const controller = new AbortController();
    const prepared = stepLists.map((stepList) => new PreparedSteps(this.system, stepList));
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

  setCleanups(stepLists: readonly Cleanup[]): void {
    this.cleanups = stepLists;
    this.guardian?.(stepLists);
  }

  prefetch(): void {
    // Local sysfs reads are fast, so there is nothing to prefetch.
  }

  isOwnThread(): boolean {
    return false;
  }

  private runGuarded(prepared: PreparedSteps, deadline?: number): void {
    const { ifKilled } = prepared.stepList;
    if (!ifKilled || !this.guardian) return prepared.run(deadline);
    this.guardian([...ifKilled, ...this.cleanups]);
    try {
      prepared.run(deadline);
    } finally {
      this.guardian(this.cleanups);
    }
  }

  private async tick(
    stepLists: PreparedSteps[],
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
      for (const stepList of stepLists) this.runGuarded(stepList);
      this.promptness.record(blockedMs, now);
      const endsBatch = now - batchBegan >= batchMs;
      if (endsBatch) batchBegan = now;
      listener([{ timeMs: now, receivedAt: now, missed, outcomes: stepLists }], endsBatch);
      signal.throwIfAborted();
    }
  }
}
