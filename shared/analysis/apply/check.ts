import { FailureError, refusal, toFailure } from '../../base/failure';
import { formatLocationOn } from '../../model/address-spelling';
import type { Chip } from '../../model/chip';
import type { ChipStep } from '../../model/chip-step';
import { checkWrite, readEffectOf } from '../../model/value-placement';

/** Runs a check on one step of a sequence, and adds the step's number to any failure. */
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

/**
 * Checks every step before anything is written, and refuses the whole sequence if one is invalid.
 */
export function checkSteps(chip: Chip, steps: readonly ChipStep[]): void {
  steps.forEach((step, index) => {
    if ('delayMs' in step) return;
    atStep(index, () => {
      const { value, mask = 0n, seenSize } = step;
      const placement = checkWrite(chip, step, value | mask, { seenSize, inSequence: true });
      const effect = step.mask === undefined ? undefined : readEffectOf(chip, placement);
      if (effect)
        throw refusal(
          `a masked write must read ${formatLocationOn(chip, step.address)} first, but ${effect}`,
        );
    });
  });
}
