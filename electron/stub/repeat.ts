import { refusal } from '@shared/base/failure';
import { steadyMs } from '../hardware/system/clock';
import type { Clock, Repetition, Sample, SampleListener } from '../hardware/system/executor';
import type { CallList } from '../hardware/system/steps';
import { ACCESS_TIMEOUT_MS, STILL_HANGS, type Connection } from './connection';
import { samplesIn } from './frames';
import { CHECK_MS } from './lanes';
import { BatchOutcomes } from './outcomes';

const WRAP = 2 ** 32;

interface CallsOnNode extends CallList {
  node: string | undefined;
}

/**
 * Makes the board repeat lists of system calls periodically, timed by its own clock. A
 * call list whose driver is already hung is left out.
 */
export function repeat(
  connection: Connection,
  callLists: readonly CallsOnNode[],
  { periodMs, count, delayMs, batchMs }: Clock,
  listener: SampleListener,
): Repetition {
  const { lanes, processor } = connection;
  const batch = connection.newSteps();
  const firstSteps = callLists.map(({ steps, node }) =>
    node !== undefined && lanes.isHung(node) ? undefined : batch.callList(steps),
  );
  if (batch.isFull) throw refusal('One sample would need too many reads', 'Watch fewer values.');
  const waiting: Sample[] = [];
  let isWanted = true;

  // Deliver from the event loop, because replies also arrive while the engine is in the middle of
  // another request.
  function deliverSoon(): void {
    setImmediate(() => isWanted && listener(waiting.splice(0), true));
  }

  function keep(reply: Buffer): void {
    const receivedAt = steadyMs();
    for (const { timeUs, missed, outcomes: bytes } of samplesIn(reply)) {
      const all = new BatchOutcomes(bytes, batch.count, processor);
      const outcomes = firstSteps.map((first, index) =>
        first === undefined ? STILL_HANGS : all.ofList(callLists[index]!.steps, first),
      );
      waiting.push({ timeMs: connection.unwrapTime(timeUs) / 1000, receivedAt, missed, outcomes });
    }
    deliverSoon();
  }

  function reportLate(reply: Buffer): void {
    const last = [...samplesIn(reply)].at(-1);
    if (!last) return;
    const all = new BatchOutcomes(last.outcomes, batch.count, processor);
    callLists.forEach(({ steps, ifLate }, index) => {
      const first = firstSteps[index];
      if (first !== undefined) ifLate?.(all.ofList(steps, first));
    });
  }

  const checks = setInterval(() => lanes.check(), CHECK_MS);
  const task = lanes.start({
    steps: batch.bytes,
    periodUs: periodMs * 1000,
    count: count < WRAP ? count : 0,
    delayUs: delayMs * 1000,
    replyUs: batchMs * 1000,
    timeoutMs: ACCESS_TIMEOUT_MS,
    nodeAt: (step) =>
      callLists[firstSteps.findLastIndex((first = Infinity) => first <= step)]?.node,
    received: keep,
    receivedLate: reportLate,
    ended: deliverSoon,
  });
  if (!task) setTimeout(deliverSoon, CHECK_MS);
  return {
    get hasEnded() {
      return task?.state !== 'running';
    },
    stop() {
      isWanted = false;
      clearInterval(checks);
      if (task) lanes.stop(task);
    },
    finish() {
      if (task) lanes.wait(task);
      return waiting.splice(0);
    },
  };
}
