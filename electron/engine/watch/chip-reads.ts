import { attempt, toFailure, type Failure } from '@shared/base/failure';
import { setProblem } from '@shared/model/register-block';
import { steadyMs } from '../../hardware/system/clock';
import { DEVICE_GONE } from '../../hardware/system/explain';
import type { CallList, Outcomes } from '../../hardware/system/steps';
import type { Target, Targets } from '../devices/target';
import { ChipMoved, type Outcome } from '../ports/access';
import type { PortCalls } from '../ports/port';
import { isWrongGuess } from '../ports/wire';
import { hasFailed } from '../read/backoff';
import {
  accessesOf,
  NOT_REACHED,
  withOutcomes,
  type Message,
  type Messages,
} from '../read/read-messages';
import { REPLANNED } from '../read/read-pass';
import type { SampleRows } from './sample-rows';
import { WatchPlan, type WatchedValue } from './watch-plan';

const RETRY_MS = 1000;

const PAUSED: Failure = {
  cause: 'It kept failing, so it is left alone for a moment',
  errno: 'EAGAIN',
};

export interface WatchedChip {
  key: string;
  values: WatchedValue[];
  /** The cached read plan. It is rebuilt when the target's `signature` changes. */
  plan?: WatchPlan;
  /** When this chip last caused a rescan of the devices, on the `steadyMs` clock. */
  rescannedAt?: number;
}

interface Prepared extends PortCalls {
  target: Target;
  plan: WatchPlan;
  /** 1 for each register that these prepared reads cover: a copy of the plan's `due` flags. */
  due: Uint8Array;
  cutter: Messages;
  messages: Message[];
}

/**
 * Returns whether this chip may cause a rescan of the devices now, and records the time if so. The
 * limit is once a second, since a rescan forces every watched chip's reads to be rebuilt.
 */
function claimRescan(chip: WatchedChip): boolean {
  if (steadyMs() - (chip.rescannedAt ?? -Infinity) < RETRY_MS) return false;
  chip.rescannedAt = steadyMs();
  return true;
}

/** Rescans the devices, at most once a second, for a chip that is gone or has moved. */
export function seek(targets: Targets, chip: WatchedChip): void {
  if (claimRescan(chip)) attempt(() => targets.refresh());
}

/** The call list that fetches one chip's watched values. It is repeated for each sample. */
export class ChipReads {
  /** The reads must be rebuilt: cached state, such as the page, was stale, or a burst failed. */
  needsCorrection = false;
  private readonly prepared: Prepared | Failure;
  private readonly since = steadyMs();
  /** A failure that invalidates all later samples from these reads, and when to rebuild them. */
  private invalid?: { failure: Failure; retryAt: number };

  /** Prepares the reads of one chip's watched values. `at` is the time of the first sample. */
  constructor(
    private readonly targets: Targets,
    private readonly chip: WatchedChip,
    at: number,
  ) {
    const prepare = (target: Target): Prepared | Failure => {
      try {
        return this.prepare(target, at);
      } catch (error) {
        // `targets.access` rescans the devices whenever it catches `ChipMoved`, so rethrow that
        // error only if the rate limit on rescans allows one.
        if (error instanceof ChipMoved && !claimRescan(chip)) return error.failure;
        throw error;
      }
    };
    const prepared = attempt(() =>
      targets.find(chip.key) ? targets.access(chip.key, 'readable', prepare) : DEVICE_GONE,
    );
    this.prepared = prepared.ok ? prepared.value : prepared.failure;
  }

  get callList(): CallList | undefined {
    return 'cause' in this.prepared ? undefined : this.prepared.callList;
  }

  /** Whether the prepared register reads must be rebuilt before taking a sample at `time`. */
  isOutdatedAt(time: number): boolean {
    const { prepared, targets } = this;
    if ('cause' in prepared) return steadyMs() - this.since >= RETRY_MS;
    const { target, plan, due, cutter } = prepared;
    if (this.needsCorrection || time >= (this.invalid?.retryAt ?? Infinity)) return true;
    targets.notePower(target);
    plan.advanceTo(time);
    return (
      targets.find(this.chip.key) !== target ||
      plan.messages !== cutter ||
      plan.plan.due.some((isDue, index) => isDue !== due[index])
    );
  }

  /** Decodes the executor's results for one sample, and stores them in the plan. */
  take(results: Outcomes | Failure | undefined, now: number): void {
    const { prepared } = this;
    if ('cause' in prepared || this.invalid) return;
    if (this.targets.signatureOf(this.chip.key) !== prepared.target.signature)
      return this.invalidate(REPLANNED, now);
    try {
      this.takeOutcomes(prepared, prepared.decode(results!), now);
    } catch (error) {
      if (error instanceof ChipMoved) seek(this.targets, this.chip);
      this.invalidate(toFailure(error), now + RETRY_MS);
    }
  }

  /** Stores this chip's watched values, or their failures, in the newest row of samples. */
  fill(rows: SampleRows): void {
    const outcome = this.invalid?.failure ?? this.prepared;
    if (!('cause' in outcome)) return outcome.plan.fill(rows);
    for (const { column } of this.chip.values) rows.fail(column, outcome);
  }

  private invalidate(failure: Failure, retryAt: number): void {
    this.invalid = { failure, retryAt };
  }

  private prepare(target: Target, at: number): Prepared {
    const { chip } = this;
    if (chip.plan?.plan.signature !== target.signature)
      chip.plan = new WatchPlan(target, chip.values);
    const { plan } = chip;
    plan.advanceTo(at);
    const messages = plan.messages.cut(target.port, 0);
    const callList = target.port.prepare(accessesOf(messages));
    return {
      ...callList,
      target,
      plan,
      due: plan.plan.due.slice(),
      cutter: plan.messages,
      messages,
    };
  }

  private takeOutcomes(prepared: Prepared, outcomes: Outcome[], now: number): void {
    const { target, plan, due, cutter, messages } = prepared;
    const { block } = plan.plan;
    const last = outcomes.at(-1)?.failure;
    const guessedWrong = isWrongGuess(last);
    if (guessedWrong) outcomes.pop();
    // Restore the flags for which registers this sample read. Newer reads may have changed them.
    plan.plan.due.set(due);
    for (const [message, own] of withOutcomes(messages, outcomes)) {
      if (own.length === 0) {
        cutter.fail(
          message.from,
          message.to,
          last?.unanswered || guessedWrong ? last : NOT_REACHED,
        );
      } else if (cutter.take(target.port, message, own).retry === 'split') {
        plan.noteSplit(now);
        this.needsCorrection = true;
      } else {
        this.noteFailures(plan, message, now);
      }
    }
    this.needsCorrection ||= guessedWrong;
    // Mark the registers that this call list skips, or they would show a stale value from an
    // earlier call list.
    for (let index = 0; index < due.length; index++)
      if (plan.wanted[index] && !due[index] && !block.outcomes[index])
        setProblem(block, index, PAUSED);
    // If an access may have reached the wrong page or chip, discard the later samples too. Unless
    // the page was restored, their addresses would reach other registers.
    const doubt = outcomes.find((outcome) => outcome.doubt)?.doubt;
    if (doubt) this.invalidate(doubt, now);
  }

  private noteFailures({ plan, backoff }: WatchPlan, { from, to }: Message, now: number): void {
    for (let index = from; index < to; index++) {
      const failed = hasFailed(plan.block, index);
      // Failed samples that were already in transit when a backoff began must not lengthen it.
      if (!failed || backoff.isDue(index, now)) backoff.record(index, failed, now);
    }
  }
}
