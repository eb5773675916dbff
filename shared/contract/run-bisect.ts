// Makes the trials of a search through engine requests. The window and the command line both use it.
import { problemOf } from '../analysis/bisect/bit-sets';
import { requireSameChip } from '../analysis/bisect/plan';
import type { Question } from '../analysis/bisect/repeats';
import { findRestorable } from '../analysis/bisect/restorable';
import { nextStep, type Outcome } from '../analysis/bisect/search';
import { standbyFor, throughStandby, trialSteps } from '../analysis/bisect/trial-steps';
import { attemptAsync, CANCELLED, FailureError, refusal, unwrap } from '../base/failure';
import { MAX_TRIALS } from '../base/limits';
import { count } from '../base/text';
import type { Span } from '../model/address-ranges';
import type { BisectLog } from '../model/bisect';
import type { Chip } from '../model/chip';
import type { ChipStep } from '../model/chip-step';
import type { RegisterMap } from '../model/map/map';
import type { EngineCalls } from './engine';
import type { Judge, Judgement } from './judges';
import { liveReader } from './live-reader';
import type { Caller } from './table';

type Calls =
  | 'snapshot'
  | 'findNoise'
  | 'listControls'
  | 'readOnce'
  | 'noteValues'
  | 'endSearch'
  | 'beginTrial'
  | 'endTrial'
  | 'settle'
  | 'measureStream'
  | 'awaitSleep';

export interface BisectRun {
  call: Caller<Pick<EngineCalls, Calls>>;
  job: string;
  chip: Chip;
  map: RegisterMap;
  judge: Judge;
  settlingFrames: number;
  /** Set if each trial stops the stream and starts it again before it writes. */
  stream?: { stop: () => Promise<void>; start: () => Promise<void> };
  /** Ends the search at the next step. The caller also cancels `job`, to cut a wait short. */
  isCancelled?: () => boolean;
  onTrial?: (question: Question) => void;
  /** Called after each verdict. The next trial waits for it. */
  save: (log: BisectLog) => Promise<void> | void;
  /** Receives a sentence, without its full stop, on something that weakens the trials. */
  warn: (text: string) => void;
}

class Runner {
  private restorable?: Span[];
  private sleepsWhenStopped = true;

  constructor(
    private readonly run: BisectRun,
    private log: BisectLog,
  ) {}

  async search(): Promise<Outcome> {
    const { run } = this;
    const problem = problemOf(this.log);
    for (;;) {
      const { trials } = this.log;
      const step = nextStep(problem, trials);
      if ('kind' in step) return step;
      if (trials.length >= MAX_TRIALS)
        throw refusal(`A search has at most ${count(MAX_TRIALS, 'trial')}`);
      run.onTrial?.(step);
      const judged = await this.trial(step);
      this.log = {
        ...this.log,
        trials:
          judged === 'back' ? trials.slice(0, -1) : [...trials, { fixed: step.fixed, ...judged }],
      };
      await run.save(this.log);
    }
  }

  private requireWanted(): void {
    if (this.run.isCancelled?.()) throw new FailureError(CANCELLED);
  }

  /** Finds what a replay or a restart may change, and has the engine note it before any restart. */
  private async prepare(): Promise<void> {
    const { call, job, chip, map, stream } = this.run;
    const restored = await findRestorable(chip, map, this.log, liveReader(call, job));
    const standby = standbyFor(chip, map, this.log)?.ref;
    if (stream)
      await call('noteValues', {
        job,
        chip: chip.key,
        restored,
        standby: standby && { ...standby, bits: standby.bits! },
      });
    this.restorable = restored;
  }

  private async trial({ fixed }: Question): Promise<Judgement | 'back'> {
    const { call, job, chip, stream, judge, settlingFrames } = this.run;
    const { log } = this;
    if (!this.restorable && (stream ?? log.sequence)) await this.prepare();
    this.requireWanted();
    if (stream) await this.restart(stream);
    const steps = await this.framed(trialSteps(chip, log, fixed));
    const replay = log.sequence && { restored: this.restorable! };
    this.requireWanted();
    await call('beginTrial', { job, chip: chip.key, steps, replay });
    const judged = await attemptAsync(async () => {
      const hasFrames = await call('settle', { job, frames: settlingFrames });
      this.requireWanted();
      return judge({ call, job, hasFrames });
    });
    const overwritten = await call('endTrial', {});
    const judgement = unwrap(judged);
    return overwritten === 0 || judgement === 'back' ? judgement : { ...judgement, overwritten };
  }

  /** Restarts the stream. In between the chip should lose power, and with it any hidden state. */
  private async restart({ stop, start }: NonNullable<BisectRun['stream']>): Promise<void> {
    const { call, job, chip, warn } = this.run;
    await stop();
    const slept = await attemptAsync(
      () => this.sleepsWhenStopped && call('awaitSleep', { job, chip: chip.key }),
    );
    await start();
    if (unwrap(slept) || !this.sleepsWhenStopped) return;
    this.sleepsWhenStopped = false;
    warn(`${chip.name} does not power down between streams, so a restart may not reset it`);
  }

  /** After a restart, writes go through the sensor's standby bit if it has a known one. */
  private async framed(steps: ChipStep[]): Promise<ChipStep[]> {
    const { call, chip, map, stream } = this.run;
    const standby = stream && standbyFor(chip, map, this.log);
    if (!standby) return steps;
    const { value, problem } = await call('readOnce', { chip: chip.key, ...standby.ref });
    if (problem) throw new FailureError(problem);
    return throughStandby(steps, standby.ref, value);
  }
}

/** Goes on with a search until it has an outcome. However it ends, the chip is as it was found. */
export async function runBisect(run: BisectRun, log: BisectLog): Promise<Outcome> {
  requireSameChip(log, run.chip);
  if (run.stream && run.chip.power?.kept)
    throw refusal(
      'A restart does not reset a chip that is kept powered',
      'Stop keeping it powered.',
    );
  const searched = await attemptAsync(() => new Runner(run, log).search());
  const ended = await attemptAsync(() => run.call('endSearch', {}));
  // Without restarts there is nothing to put back, and a lost link has ended the search anyway.
  if (run.stream) unwrap(ended);
  return unwrap(searched);
}
