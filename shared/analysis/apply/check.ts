import { FailureError, refusal, toFailure } from '../../base/failure';
import type { Chip } from '../../model/chip';
import type { ChipStep } from '../../model/chip-step';
import { formatLocation } from '../../model/location';
import { checkWrite, readEffectOf } from '../../model/value-placement';

/** Runs a check of one step, and puts the step's number on its refusal. */
export function atStep<T>(index: number, check: () => T): T {
  try {
    return check();
  } catch (error) {
    const failure = toFailure(error);
    throw new FailureError({
      ...failure,
      cause: `Nothing was written. Step ${index + 1}: ${failure.cause}`,
    });
  }
}

/** Refuses the whole sequence if any of its steps could not land as asked. */
export function checkSteps(chip: Chip, steps: readonly ChipStep[]): void {
  steps.forEach((step, index) => {
    if ('delayMs' in step) return;
    atStep(index, () => {
      const { value, mask = 0n, seenSize } = step;
      const placement = checkWrite(chip, step, value | mask, { seenSize, inSequence: true });
      const effect = step.mask === undefined ? undefined : readEffectOf(chip, placement);
      if (effect)
        throw refusal(
          `a masked write must read ${formatLocation(step.address)} first, but ${effect}`,
        );
    });
  });
}
