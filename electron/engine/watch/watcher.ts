import type { EngineCalls, WatchBatch } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { steadyMs } from '../../hardware/system/clock';
import type { Executor } from '../../hardware/system/executor';
import type { Targets } from '../devices/target';
import type { WatchedChip } from './chip-reads';
import { SampleRows } from './sample-rows';
import { Sampling } from './sampling';

type WatchRequest = PayloadOf<EngineCalls['watch']>;

const BATCH_INTERVAL_MS = 80;
/** The most samples buffered while the last batch is unacknowledged. Later ones count as missed. */
const MOST_WAITING = 10_000;

function byChip(items: WatchRequest['items']): WatchedChip[] {
  const values = items.map((item, column) => ({ ...item, column }));
  return [...new Set(items.map(({ chip }) => chip))].map((key) => ({
    key,
    values: values.filter(({ chip }) => chip === key),
  }));
}

/** Samples the watch list, and sends each batch once the previous one has been acknowledged. */
export class Watcher {
  private running?: Sampling;
  private watchId = 0;
  private rows?: SampleRows;
  private missed = 0;
  private consumerReady = true;

  constructor(
    private readonly targets: Targets,
    private readonly executor: Executor,
    private readonly send: (batch: WatchBatch) => void,
  ) {}

  get busy(): boolean {
    return this.running !== undefined;
  }

  start(request: WatchRequest): void {
    this.stop();
    this.watchId = request.watchId;
    this.consumerReady = true;
    const { items, rateHz, count = Infinity, batchMs = BATCH_INTERVAL_MS } = request;
    const clock = { periodMs: 1000 / rateHz, count, batchMs };
    this.rows = new SampleRows(items.length, MOST_WAITING);
    this.running = new Sampling(this.targets, this.executor, byChip(items), clock, {
      rows: this.rows,
      addMissed: (ticks) => (this.missed += ticks),
      endBatch: () => this.consumerReady && this.flush(),
      complete: () => this.stop(),
    });
  }

  stop(): void {
    const { running } = this;
    this.running = undefined;
    running?.stop();
    this.flush();
  }

  /**
   * Rechecks the watch list's steps when chips may have changed. The check is deferred to a
   * microtask, since the sampling code itself may have triggered this call.
   */
  review(): void {
    if (this.running) queueMicrotask(() => this.reviewNow());
  }

  reviewNow(): void {
    this.running?.review();
  }

  received(): void {
    this.consumerReady = true;
  }

  private flush(): void {
    const { rows, missed, watchId } = this;
    if (!rows?.length) return;
    this.missed = 0;
    this.consumerReady = false;
    this.send({ watchId, sentAt: steadyMs(), missed, ...rows.take() });
  }
}
