// Sequences that alternate between several chips, such as a serialiser and its deserialiser.
import type { AddressedChip, Step, StepList } from './sequence-step';

const NO_WAIT: Step = { kind: 'delay', ms: 0 };

export function busAddressOf(step: Step): number | undefined {
  return step.kind === 'value' ? step.busAddress : undefined;
}

/**
 * Returns one chip's part of a sequence. Writes to other chips become zero delays, so that every
 * step keeps its number.
 */
export function partFor(list: StepList, chip: AddressedChip): StepList {
  const steps = list.steps.map((step) => {
    if (step.kind !== 'value') return step;
    return step.busAddress === chip.busAddress ? { ...step, busAddress: undefined } : NO_WAIT;
  });
  return { ...list, ...chip, chips: undefined, steps };
}

/**
 * Merges per-chip results back into one list, the reverse of `partFor`. `parts` has one list for
 * each chip, and each step takes its item from the list of the chip that it writes to.
 */
export function joinParts<T>({ steps, chips = [] }: StepList, parts: readonly T[][]): T[] {
  const byAddress = new Map(chips.map(({ busAddress }, index) => [busAddress, parts[index]!]));
  return steps.map((step, index) => (byAddress.get(busAddressOf(step) ?? -1) ?? parts[0]!)[index]!);
}
