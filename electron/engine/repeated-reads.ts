import { attempt, type Failure } from '@shared/base/failure';
import { setProblem } from '@shared/model/register-block';
import type { Job, Sample, TripPort } from '../hardware/board';
import { steadyMs } from '../hardware/clock';
import { CANNOT_TRANSFER } from '../hardware/explain';
import type { Catalog } from './catalog';
import type { ChipSampler, Planned } from './chip-sampler';
import { readApart, rehearseMessage, UNSETTLED } from './read-apart';
import { Messages, type Message } from './read-messages';
import type { SampleRows } from './sample-rows';

const RETRY_MS = 1000;

/** Plans in which a burst has failed. Their values then travel alone, to find out which do. */
const withoutBursts = new WeakSet<Planned>();

interface Rehearsed {
  planned: Planned;
  due: Uint8Array;
  port: TripPort;
  messages: Message[];
  job: Job;
}

/** The watched values of one chip, as a board reads them at each tick until the plan changes. */
export class RepeatedReads {
  private readonly rehearsed: Rehearsed | Failure;
  private readonly since = steadyMs();
  private needsOtherMessages = false;

  /** `at` is when its first sample will be taken. */
  constructor(
    private readonly catalog: Catalog,
    private readonly sampler: ChipSampler,
    at: number,
  ) {
    const rehearsed = attempt(() => this.rehearse(at));
    this.rehearsed = rehearsed.ok ? rehearsed.value : rehearsed.failure;
  }

  get job(): Job | undefined {
    return 'cause' in this.rehearsed ? undefined : this.rehearsed.job;
  }

  /** Whether a sample at that time would need other reads. */
  isOutdatedAt(time: number): boolean {
    const { rehearsed, catalog, sampler } = this;
    if ('cause' in rehearsed) return time - this.since >= RETRY_MS;
    const { planned, due, port, job } = rehearsed;
    if (this.needsOtherMessages || job.isOutdated || sampler.planAt(time) !== planned) return true;
    const target = catalog.target(sampler.chipKey);
    catalog.notePower(target);
    return target.port !== port || planned.plan.due.some((isDue, index) => isDue !== due[index]);
  }

  /** Fills this chip's columns of the newest row. */
  take(sample: Sample, now: number, rows: SampleRows): void {
    const { rehearsed } = this;
    if ('cause' in rehearsed) return this.sampler.fill(rehearsed, rows);
    const { planned, messages, job } = rehearsed;
    const { block } = planned.plan;
    const doubt = sample.replay(job, () => {
      for (const message of messages) this.replay(rehearsed, message);
    });
    for (const { from, to } of messages) {
      for (let index = from; index < to; index++) {
        if (doubt) setProblem(block, index, doubt);
        const outcome = block.outcomes[index]!;
        const failed = outcome !== 0 && block.problems[outcome - 1] !== UNSETTLED;
        // Samples that were on their way when a pause began must not lengthen it.
        if (!job.isOutdated && planned.backoff.isDue(index, now))
          planned.backoff.record(index, failed, now);
      }
    }
    this.sampler.fill(planned, rows);
  }

  private rehearse(at: number): Rehearsed | Failure {
    const { catalog, sampler } = this;
    const first = sampler.planAt(at);
    if ('cause' in first) return first;
    const port = catalog.confirmedTarget(sampler.chipKey, 'readable').port as TripPort;
    // Confirming may have found the chip again, by another route.
    const planned = sampler.planAt(at);
    if ('cause' in planned) return planned;
    const { plan } = planned;
    const cutter = new Messages(plan);
    const messages: Message[] = [];
    for (
      let from = cutter.nextDue(0);
      from < plan.due.length;
      from = cutter.nextDue(messages.at(-1)!.to)
    )
      messages.push(cutter.at(port, from, withoutBursts.has(planned)));
    const job = port.rehearse(() => {
      for (const message of messages) rehearseMessage(port, plan, message);
    });
    return { planned, due: plan.due.slice(), port, messages, job };
  }

  private replay({ planned, port }: Rehearsed, message: Message): void {
    const { plan } = planned;
    const read = (from: number, to: number): boolean => {
      const failure = port.read(plan.block, from, to);
      for (let index = from; failure && index < to; index++) setProblem(plan.block, index, failure);
      if (failure === CANNOT_TRANSFER && to > from + 1) this.needsOtherMessages = true;
      return !failure;
    };
    // The next tick is the next attempt.
    if (message.isApart)
      return readApart(
        plan,
        message,
        (index) => read(index, index + 1),
        () => undefined,
      );
    if (read(message.from, message.to) || message.to === message.valueEnd) return;
    withoutBursts.add(planned);
    this.needsOtherMessages = true;
  }
}
