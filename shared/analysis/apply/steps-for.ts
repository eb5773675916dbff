import type { ChipStep } from '../../model/chip-step';

/** As one chip sees them. Those for others do nothing, so all keep their numbers. */
export function stepsFor(key: string, usualKey: string, steps: readonly ChipStep[]): ChipStep[] {
  return steps.map((step) =>
    'address' in step && (step.on?.key ?? usualKey) !== key ? { delayMs: 0 } : step,
  );
}
