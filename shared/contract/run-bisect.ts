// Makes the trials of a search through engine requests. The window and the command line both use it.
import { problemOf } from '../analysis/bisect/bit-sets';
import { requireSameChip } from '../analysis/bisect/plan';
import type { Question } from '../analysis/bisect/repeats';
import { readRestorable, writesBackTo, type Restorable } from '../analysis/bisect/restorable';
import { nextStep, type Outcome } from '../analysis/bisect/search';
import { standbyFor, throughStandby, trialSteps } from '../analysis/bisect/trial-steps';
import { attemptAsync, CANCELLED, FailureError, refusal, unwrap } from '../base/failure';
import { MAX_TRIALS } from '../base/limits';
import { count } from '../base/text';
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
  | 'apply'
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
  repeats: boolean;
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
  private restorable?: Restorable;
  private hasRestarted = false;
  private sleepsWhenStopped = true;

  constructor(
    private readonly run: BisectRun,
    private log: BisectLog,
  ) {}

  async search(): Promise<Outcome> {
    const { run } = this;
    const problem = problemOf(this.log, run.repeats);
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

  /** Puts back the values that the driver's tables have replaced when the stream was restarted. */
  async undoRestarts(): Promise<void> {
    const { call, job, chip, map } = this.run;
    if (!this.hasRestarted) return;
    const steps = await writesBackTo(chip, map, this.restorable!, liveReader(call, job).read);
    if (steps.length === 0) return;
    const request = { job, chip: chip.key, steps: await this.framed(steps), verify: false };
    const { failure } = await call('apply', request);
    if (failure) throw new FailureError(failure);
  }

  private requireWanted(): void {
    if (this.run.isCancelled?.()) throw new FailureError(CANCELLED);
  }

  private async trial({ fixed }: Question): Promise<Judgement | 'back'> {
    const { call, job, chip, map, stream, judge, settlingFrames } = this.run;
    const { log } = this;
    if (stream ?? log.sequence)
      this.restorable ??= await readRestorable(chip, map, log, liveReader(call, job));
    this.requireWanted();
    if (stream) await this.restart(stream);
    const steps = await this.framed(trialSteps(chip, log, fixed));
    const replay = log.sequence && { restored: this.restorable!.spans };
    this.requireWanted();
    await call('beginTrial', { job, chip: chip.key, steps, replay });
    const judged = await attemptAsync(async () => {
      const hasFrames = await call('settle', { job, frames: settlingFrames });
      this.requireWanted();
      return judge({ call, job, hasFrames });
    });
    const overwritten = await call('endTrial', {});
    const judgement = unwrap(judged);
    if (overwritten === 0 || judgement === 'back') return judgement;
    const remark = `${count(overwritten, 'value')} overwritten meanwhile`;
    return { ...judgement, seen: judgement.seen ? `${judgement.seen}; ${remark}` : remark };
  }

  /** Restarts the stream. In between the chip should lose power, and with it any hidden state. */
  private async restart({ stop, start }: NonNullable<BisectRun['stream']>): Promise<void> {
    const { call, job, chip, warn } = this.run;
    this.hasRestarted = true;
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
  const runner = new Runner(run, log);
  const searched = await attemptAsync(() => runner.search());
  const undone = await attemptAsync(() => runner.undoRestarts());
  if (!undone.ok)
    run.warn(
      `${run.chip.name} has its driver's values, and not those it had before the search. ${undone.failure.cause}`,
    );
  return unwrap(searched);
}
