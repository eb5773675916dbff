import { refusal, type Failure } from '@shared/base/failure';
import type { Clock, Executor, Repetition, SampleListener } from '../hardware/system/executor';
import type { BufferQueue, CaptureLoop, CaptureListener } from '../hardware/system/capture-loop';
import type { CallList, Cleanup, Outcomes, Step } from '../hardware/system/steps';
import { BoardCaptureLoop } from './board-capture-loop';
import { ACCESS_TIMEOUT_MS, OTHER_TIMEOUT_MS, type Connection } from './connection';
import { atEndFrame } from './frames';
import { cleanupSteps, opensOnlyDevices } from './cleanup-steps';
import { repeat } from './repeat';
import type { SysfsCache } from './sysfs-cache';

/**
 * How long the board may work on one request before it stops and replies: long compared with a
 * round trip, yet short enough for Cancel to respond quickly.
 */
const BUDGET_MS = 150;
/**
 * How long a request may run on the board if it holds a bus lock while registers are being sampled
 * there. The limit is short because the sampling may have to wait for that lock.
 */
const BUDGET_BESIDE_WATCH_MS = 20;
const MOST_THREADS = 1024;

/** Runs lists of system calls on a remote board, with one round trip for each. */
export class StubExecutor implements Executor {
  private readonly ownThreads = new Map<number, boolean>();

  constructor(
    private readonly connection: Connection,
    private readonly sysfs: SysfsCache,
    /** The path of each open node, by its descriptor. */
    private readonly paths: ReadonlyMap<number, string>,
  ) {}

  run(callList: CallList): Outcomes | Failure {
    return this.runAll([callList])[0]!;
  }

  runAll(callLists: readonly CallList[]): (Outcomes | Failure)[] {
    if (callLists.length === 0) return [];
    const { connection } = this;
    const batch = connection.newSteps();
    const firstSteps = callLists.map((callList) => batch.callList(callList.steps));
    const nodes = new Set(callLists.map((callList) => this.nodeOf(callList.steps)));
    const steps = callLists.flatMap((callList) => callList.steps);
    const isSlow = steps.some((step) => step.op === 'ioctl' && step.shape.isSlow);
    const isBesideWatch = connection.lanes.isRepeating && steps.some(({ op }) => op === 'lock');
    const outcomes = this.sysfs.run(batch, {
      node: nodes.size === 1 ? [...nodes][0] : undefined,
      timeoutMs: isSlow ? OTHER_TIMEOUT_MS : ACCESS_TIMEOUT_MS,
      budgetMs: isBesideWatch ? BUDGET_BESIDE_WATCH_MS : BUDGET_MS,
      ifLate: (late) =>
        callLists.forEach((callList, at) =>
          callList.ifLate?.(late.ofList(callList.steps, firstSteps[at]!)),
        ),
    });
    return callLists.map((callList, at) =>
      'cause' in outcomes ? outcomes : outcomes.ofList(callList.steps, firstSteps[at]!),
    );
  }

  repeat(callLists: readonly CallList[], clock: Clock, listener: SampleListener): Repetition {
    const withNodes = callLists.map((callList) => ({
      ...callList,
      node: this.nodeOf(callList.steps),
    }));
    return repeat(this.connection, withNodes, clock, listener);
  }

  startCapture(queue: BufferQueue, listener: CaptureListener): CaptureLoop {
    return new BoardCaptureLoop(this.connection, queue, listener);
  }

  setCleanups(callLists: readonly Cleanup[]): void {
    const { lanes, processor } = this.connection;
    lanes.send(atEndFrame(cleanupSteps(callLists, processor)));
  }

  prefetch(afresh = false): void {
    if (afresh) this.sysfs.clear();
    this.sysfs.prefetch();
  }

  /**
   * Whether a thread ID in the kernel's trace belongs to the stub. In a container the stub sees
   * other IDs, so this is false unless it also has `first`, the thread that started the trace.
   */
  isOwnThread(thread: number, first: number): boolean {
    if (this.ownThreads.size > MOST_THREADS) this.ownThreads.clear();
    if (!this.ownThreads.has(thread)) {
      const own = this.sysfs.list('/proc/self/task').map(Number);
      this.ownThreads.set(thread, own.includes(first) && own.includes(thread));
    }
    return this.ownThreads.get(thread)!;
  }

  /**
   * The device node that a call list uses. Throws if the call list would open anything but a device
   * node.
   */
  private nodeOf(steps: readonly Step[]): string | undefined {
    if (!opensOnlyDevices(steps)) throw refusal('A call list may open only device nodes');
    const step = steps.find(({ op }) => op === 'open' || op === 'use');
    if (step?.op === 'open') return step.path;
    return step?.op === 'use' ? this.paths.get(step.descriptor) : undefined;
  }
}
