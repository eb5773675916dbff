import { steadyMs } from '../../hardware/system/clock';
import type { Clock, Executor, Repetition, Sample } from '../../hardware/system/executor';
import type { Targets } from '../devices/target';
import { ChipReads, seek, type WatchedChip } from './chip-reads';
import type { SampleRows } from './sample-rows';

/**
 * How often sampling may restart to correct its reads before the first sample is kept. Finding the
 * selected page or a page's I2C address takes one restart, and splitting a failed burst takes two.
 */
const MOST_FALSE_STARTS = 20;

export interface SampleSink {
  rows: SampleRows;
  addMissed(ticks: number): void;
  /** Called when a batch interval has ended, so the buffered rows should be sent. */
  endBatch(): void;
  /** Called when the requested number of samples has been taken. */
  complete(): void;
}

/** A period of sampling during which the same register reads are repeated unchanged. */
interface Segment {
  reads: ChipReads[];
  /** For each chip in `reads`, the index of its result within a sample, or -1 if it is not read. */
  listIndexes: number[];
  repetition: Repetition;
  /** True until this period of sampling has produced its first row of values. */
  isNew: boolean;
}

/**
 * Samples the watch list by having the executor repeat its call lists on the executor's own
 * clock. Restarts the repetition whenever the call lists have to change.
 */
export class Sampling {
  private segment: Segment;
  private taken = 0;
  private falseStarts = 0;
  /** Added to a time on the executor's clock to convert it to the engine's clock. */
  private offsetMs?: number;
  private lastTime = -Infinity;

  constructor(
    private readonly targets: Targets,
    private readonly executor: Executor,
    private readonly chips: readonly WatchedChip[],
    private readonly clock: Omit<Clock, 'delayMs'>,
    private readonly sink: SampleSink,
  ) {
    this.segment = this.begin(this.prepare(0), 0);
  }

  /** Rebuilds the call lists if a change to a chip has made them outdated. */
  review(): void {
    this.receive([], false);
  }

  /** Stops sampling, and records the samples that were still in transit. */
  stop(): void {
    this.segment.repetition.stop();
    this.take(this.segment, this.segment.repetition.finish());
  }

  private prepare(delayMs: number): ChipReads[] {
    const at = steadyMs() + delayMs;
    for (const chip of this.chips) if (!this.targets.find(chip.key)) seek(this.targets, chip);
    return this.chips.map((chip) => new ChipReads(this.targets, chip, at));
  }

  private begin(reads: ChipReads[], delayMs: number): Segment {
    const callLists = reads.flatMap(({ callList }) => callList ?? []);
    const clock = { ...this.clock, count: this.clock.count - this.taken, delayMs };
    const repetition = this.executor.repeat(callLists, clock, (...batch) => this.receive(...batch));
    return {
      reads,
      listIndexes: reads.map(({ callList }) => callLists.indexOf(callList!)),
      repetition,
      isNew: true,
    };
  }

  private receive(samples: readonly Sample[], endsBatch: boolean): void {
    const old = this.segment;
    const { periodMs, count } = this.clock;
    this.take(old, samples);
    const now = steadyMs();
    const delayMs = Math.min(Math.max(this.lastTime + periodMs - now, 0), periodMs);
    const isOutdated = (): boolean =>
      old.repetition.hasEnded || old.reads.some((each) => each.isOutdatedAt(now + delayMs));
    if (this.taken < count && isOutdated()) {
      // Request both the stop of the old reads and the start of the new ones before waiting for
      // either, so that no sample is missed.
      const reads = this.prepare(delayMs);
      old.repetition.stop();
      this.segment = this.begin(reads, delayMs);
      this.take(old, old.repetition.finish());
      if (this.taken === 0) this.falseStarts++;
    }
    if (this.taken >= count) this.sink.complete();
    else if (endsBatch) this.sink.endBatch();
  }

  /**
   * Whether to drop a sample and restart sampling with rebuilt reads. The first samples can fail
   * just because the reads assumed the wrong register page, and the user should not see that.
   */
  private isFalseStart({ reads }: Segment): boolean {
    const mayRestart = this.taken === 0 && this.falseStarts < MOST_FALSE_STARTS;
    return mayRestart && reads.some((each) => each.needsCorrection);
  }

  private take(segment: Segment, samples: readonly Sample[]): void {
    const { rows } = this.sink;
    for (const { timeMs, receivedAt, missed, outcomes } of samples) {
      // Align the clocks on the batch's newest sample, which has had the shortest delay in transit.
      this.offsetMs ??= samples.at(-1)!.receivedAt - samples.at(-1)!.timeMs;
      const time = timeMs + this.offsetMs;
      // The old and the new call lists may overlap by one sample after a restart, so skip
      // duplicates.
      if (this.taken >= this.clock.count || time <= this.lastTime) continue;
      segment.reads.forEach((each, index) =>
        each.take(outcomes[segment.listIndexes[index]!], receivedAt),
      );
      if (this.isFalseStart(segment)) continue;
      const ticksBetweenSegments = Math.round((time - this.lastTime) / this.clock.periodMs) - 1;
      const skipped = segment.isNew ? Math.max(ticksBetweenSegments, 0) : missed;
      this.sink.addMissed((this.taken === 0 ? 0 : skipped) + Number(rows.isFull));
      [segment.isNew, this.lastTime] = [false, time];
      if (rows.isFull) continue;
      rows.add(time);
      for (const each of segment.reads) each.fill(rows);
      this.taken++;
    }
  }
}
