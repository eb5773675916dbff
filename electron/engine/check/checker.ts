// Admits one driver check at a time, and only while nothing else uses the sensor.
import { FailureError, refusal } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { Observations } from '@shared/model/driver-check';
import { nodesOfChip } from '@shared/model/picture/pick-node';
import { hasBuffers } from '../../hardware/v4l2/node-format';
import { effectOfOpening } from '../../hardware/v4l2/open-policy';
import type { Explainer } from '../controls/explainer';
import type { Catalog } from '../devices/catalog';
import type { Target } from '../devices/target';
import type { Job } from '../jobs/jobs';
import { CheckRun, type RunDependencies } from './check-run';

type Dependencies = RunDependencies & {
  catalog: Pick<Catalog, 'awaitsChoice'>;
  explainer: Explainer;
};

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
    const { catalog, streamer, explainer } = this.dependencies;
    const target = catalog.target(chip);
    const { fault } = target.powerNow() ?? {};
    if (fault) throw new FailureError(fault);
    if (explainer.isRunning)
      throw refusal('A control is being explained', 'Wait for it, or cancel it.');
    if (streamer.node !== undefined)
      throw refusal('A driver cannot be checked while streaming', 'Stop the picture first.');
    const run = new CheckRun(this.dependencies, job, chip, node);
    this.requireNoStream(target, node);
    this.running = job;
    try {
      return await run.run();
    } finally {
      this.running = undefined;
    }
  }

  /** Throws if another program streams from the sensor, since many drivers would change mode under it. */
  private requireNoStream(target: Target, chosen: string | undefined): void {
    const { catalog, captureNodes } = this.dependencies;
    const { key, name } = target.chip;
    const paths = nodesOfChip(captureNodes.list(), key).map(({ node }) => node);
    if (chosen !== undefined && !paths.includes(chosen))
      throw refusal(`${chosen} does not get its frames from ${name}`);
    if (target.powerNow()?.status === 'suspended') return;
    for (const path of paths) {
      const node = captureNodes.require(path);
      if (chosen === undefined && catalog.awaitsChoice(node))
        throw refusal(
          `Only ${path} shows whether a program is streaming from ${name}, and opening it ${effectOfOpening(node)!}`,
          'Choose the card to open it.',
          'chooseNode',
          path,
        );
      if (catalog.descriptors.visit(path, (descriptor) => hasBuffers(catalog.system, descriptor)))
        throw refusal(
          `Another program is streaming from ${path}, so nothing was changed`,
          `Stop it; "fuser -v ${path}" names it.`,
        );
    }
  }
}
