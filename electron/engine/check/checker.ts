// Starts a check of a sensor's driver. It refuses one while the sensor streams or is being tested.
import { FailureError, refusal } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { Observations } from '@shared/model/driver-check';
import type { Explainer } from '../controls/explainer';
import type { Job } from '../jobs/jobs';
import { CheckRun, type RunDependencies } from './check-run';
import { otherStreamFinder, type StreamSearch } from './other-streams';

type Dependencies = RunDependencies & StreamSearch & { explainer: Explainer };

export class Checker {
  private running?: Job;

  constructor(private readonly dependencies: Dependencies) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Throws during a check, since any other change would distort it or be undone. */
  requireIdle(): void {
    if (this.running)
      throw refusal(
        'A driver is being checked, so nothing else is changed',
        'Wait for the check, or cancel it.',
      );
  }

  /** Ends the check, which then puts everything back. */
  abandon(): void {
    this.running?.cancel();
  }

  async check(
    job: Job,
    { chip, node }: PayloadOf<EngineCalls['checkDriver']>,
  ): Promise<Observations> {
    const { catalog, captureNodes, streamer, explainer } = this.dependencies;
    const target = catalog.target(chip);
    const { fault } = target.powerNow() ?? {};
    if (fault) throw new FailureError(fault);
    if (explainer.isRunning)
      throw refusal('A control is being explained', 'Wait for it, or cancel it.');
    if (streamer.node !== undefined)
      throw refusal('A driver cannot be checked while streaming', 'Stop the picture first.');
    if (node !== undefined && !captureNodes.describeOne(node).chips.includes(chip))
      throw refusal(`${node} does not get its frames from ${target.chip.name}`);
    const findOtherStream = otherStreamFinder(this.dependencies, target, node !== undefined);
    const run = new CheckRun(this.dependencies, job, { chip, node, findOtherStream });
    const busy = findOtherStream();
    if (busy !== undefined)
      throw refusal(
        `Another program is streaming from ${busy}, so nothing was changed`,
        `Stop it; "fuser -v ${busy}" names it.`,
      );
    this.running = job;
    try {
      return await run.run();
    } finally {
      this.running = undefined;
    }
  }
}
