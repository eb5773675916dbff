import type { Reading } from '@shared/model/reading';
import { readings } from '@shared/model/register-block';
import type { Placement } from '@shared/model/value-placement';
import type { Targets } from '../devices/target';
import { ReadPass } from './read-pass';
import { planValues, type ReadPlan } from './read-plan';
import { DeadChipDetector } from './dead-chip-detector';

/** Starts read passes, and remembers between them which chips did not answer. */
export class Reader {
  /** By chip key: how often the chip seemed dead and none of its sampled registers answered. */
  private readonly failedSearches = new Map<string, number>();

  constructor(readonly targets: Targets) {}

  /** Starts a pass over a plan. With `keepTrying`, it continues even if the chip seems dead. */
  begin(plan: ReadPlan, keepTrying = false): ReadPass {
    const silence = keepTrying ? undefined : new DeadChipDetector(plan, this.failedSearches);
    return new ReadPass(this.targets, plan, silence);
  }

  /**
   * Reads a whole plan. `pause` is awaited before each call list, so that other requests can run.
   */
  async readAll(
    plan: ReadPlan,
    pause: (position: number) => Promise<void>,
    keepTrying = false,
  ): Promise<void> {
    for (const pass = this.begin(plan, keepTrying); !pass.isDone; pass.readSlice(true))
      await pause(pass.position);
  }

  /** Reads one value, and returns a reading for each of its registers. */
  readParts(key: string, placement: Placement, readHazards = false): Reading[] {
    const plan = planValues(this.targets.target(key), [placement], readHazards);
    this.begin(plan).readRest();
    return [...readings(plan.block)];
  }
}
