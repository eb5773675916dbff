// Holds a chip in the state of one trial of a search, until the trial is judged. Each trial starts
// from the chip as it was found, and is taken back whole, however it ends.
import { findRepeats } from '@shared/analysis/apply/repeats';
import { heldValue } from '@shared/analysis/apply/restore';
import { CANCELLED, FailureError, refusal, type Failure } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { resolveSpans } from '@shared/model/address-layout';
import { addressesIn, type Span } from '@shared/model/address-ranges';
import { formatLocationOn } from '@shared/model/address-spelling';
import type { Chip } from '@shared/model/chip';
import { isWrite, type WriteStep } from '@shared/model/chip-step';
import { whyNotTemporary } from '@shared/model/map/write-rules';
import { findReading, type RegisterBlock } from '@shared/model/register-block';
import { addressesOf } from '@shared/model/value-placement';
import type { Target } from '../devices/target';
import type { ChipClaims } from '../devices/chip-claims';
import type { Undo } from '../guard/undo-list';
import type { WriteGuard } from '../guard/write-guard';
import type { Job } from '../jobs/jobs';
import { checkCount, planAddresses } from '../read/read-plan';
import { applySteps } from './apply';
import { keepFoundValues, type UndoParts } from './found-values';
import { TrialUndo } from './trial-undo';

type Request = PayloadOf<EngineCalls['beginTrial']>;

interface ActiveTrial {
  job: Job;
  changes?: TrialUndo;
}

function notUndone({ cause, errno }: Failure): FailureError {
  return new FailureError({
    cause: `A trial could not be undone. ${cause}`,
    errno,
    outcomeUnknown: true,
  });
}

function requireRead(chip: Chip, writes: WriteStep[], before: RegisterBlock): void {
  for (const address of writes.flatMap((write) => addressesOf(chip, write))) {
    const problem = findReading(before, address)?.problem;
    if (!problem) continue;
    const cause = `Nothing was written, since ${formatLocationOn(chip, address)} could not be read. ${problem.cause}`;
    throw new FailureError({ ...problem, cause });
  }
}

/** Drops the writes that change nothing. A register that is written twice keeps both. */
function changing(chip: Chip, writes: WriteStep[], before: RegisterBlock): WriteStep[] {
  const repeats = findRepeats(() => chip, writes);
  return writes.filter((write, index) => {
    const { earlier, later } = repeats[index]!;
    return earlier || later || heldValue(chip, write, before) !== write.value;
  });
}

function restorableIn({ chip, map }: Target, spans: Span[]): bigint[] {
  const ranges = resolveSpans(chip.layout.reach, spans);
  checkCount(ranges);
  return addressesIn(ranges).filter((address) => !whyNotTemporary(chip, map, { ref: { address } }));
}

export class Trials {
  private active?: ActiveTrial;
  /** The undo of an abandoned trial, which may still be retrying. */
  private leftover?: Undo;
  private found?: Undo;
  /** Ends the claim on each chip of the search, by the chip's key. */
  private readonly claimed = new Map<string, () => void>();

  constructor(
    private readonly parts: UndoParts & {
      guard: WriteGuard;
      claims: ChipClaims;
      streamer: { node?: string };
    },
  ) {}

  /** Throws during a trial, since another write would falsify its verdict or be undone. */
  requireIdle(): void {
    if (this.active ?? this.leftover?.isOver === false)
      throw refusal('A trial is running, so nothing else is written', 'Pause the search first.');
  }

  /** Takes the trial back unjudged. Called when the stream stops or writes are switched off. */
  abandon(): void {
    const { active } = this;
    if (!active) return;
    this.active = undefined;
    this.leftover = active.changes?.undo;
    active.job.cancel();
    void this.leftover?.restore();
  }

  /** Notes the values that restarting the stream may lose, until `endSearch`. */
  async noteFound(
    job: Job,
    { chip, restored, standby }: PayloadOf<EngineCalls['noteValues']>,
  ): Promise<void> {
    const { guard, streamer } = this.parts;
    const target = this.claim(chip);
    if (standby) guard.checkTemporary(target, standby, 'tried');
    const values = await this.read(job, target, restorableIn(target, restored));
    this.found?.forget();
    this.found = keepFoundValues(this.parts, target, {
      values,
      standby,
      isStreaming: () => streamer.node !== undefined,
    });
  }

  async endSearch(): Promise<void> {
    this.abandon();
    const { leftover, found } = this;
    const releases = [...this.claimed.values()];
    this.claimed.clear();
    this.found = undefined;
    if (leftover?.isOver === false) await leftover.restore();
    const notRestored = await found?.restore();
    for (const release of releases) release();
    if (notRestored) throw notUndone(notRestored);
  }

  async begin(job: Job, request: Request): Promise<void> {
    const trial: ActiveTrial = (this.active = { job });
    this.leftover = undefined;
    try {
      await this.write(trial, request);
    } catch (error) {
      const notRestored = await trial.changes?.undo.restore();
      if (this.active === trial) this.active = undefined;
      throw notRestored ? notUndone(notRestored) : error;
    }
  }

  /**
   * Takes the trial back, and returns how many of its values were overwritten while it stood.
   * Throws if it was abandoned, since a verdict would be of another state.
   */
  async end(): Promise<number> {
    const { active } = this;
    const overwritten = active?.changes?.countOverwritten();
    const notRestored = await (active?.changes?.undo ?? this.leftover)?.restore();
    if (this.active === active) this.active = undefined;
    if (notRestored) throw notUndone(notRestored);
    if (overwritten === undefined) throw new FailureError(CANCELLED);
    return overwritten;
  }

  /** Claims the chip until the search ends, so that no other search comes between two trials. */
  private claim(key: string): Target {
    const target = this.parts.reader.targets.target(key);
    if (!this.claimed.has(key)) this.claimed.set(key, this.parts.claims.take(target));
    return target;
  }

  private async write(trial: ActiveTrial, request: Request): Promise<void> {
    const { guard, reader, writer } = this.parts;
    const { job } = trial;
    const target = this.claim(request.chip);
    const { chip } = target;
    const saved = this.savedRegisters(target, request);
    const before = await this.read(job, target, saved);
    const asked = request.steps.filter(isWrite);
    requireRead(chip, asked, before);
    const steps = request.replay ? request.steps : changing(chip, asked, before);
    trial.changes = new TrialUndo(this.parts, target, steps.filter(isWrite), before);
    const { failure } = await applySteps(
      { targets: reader.targets, guard, writer, report: () => undefined },
      job,
      { job: request.job, chip: chip.key, steps, verify: false },
    );
    if (failure) throw new FailureError(failure);
    trial.changes.review(await this.read(job, target, saved));
  }

  private async read(job: Job, target: Target, addresses: bigint[]): Promise<RegisterBlock> {
    const plan = planAddresses(target, addresses);
    await this.parts.reader.readAll(plan, (position) => job.pause(position, addresses.length));
    await job.pause(1, 1);
    return plan.block;
  }

  /** Returns the registers to read before the trial and to put back after it, as the guard allows. */
  private savedRegisters(target: Target, { steps, replay }: Request): bigint[] {
    const { chip } = target;
    const writes = steps.filter(isWrite);
    if (writes.some(({ on }) => on)) throw refusal('A trial writes to one chip only');
    if (replay) return restorableIn(target, replay.restored);
    for (const write of writes) this.parts.guard.checkTemporary(target, write, 'tried');
    return writes.flatMap((write) => addressesOf(chip, write));
  }
}
