import { describeFailure } from '../../base/failure';
import { hex } from '../../base/numbers';
import { count, grouped, printable } from '../../base/text';
import { addressBytesOn } from '../../model/address-spelling';
import type { Chip } from '../../model/chip';
import type { ApplyResult, ChipStep, WriteStep } from '../../model/chip-step';
import { formatLocation } from '../../model/location';
import type { ApplyPlan } from './plan';

/**
 * Formats a step's location. In a sequence for several chips, the chip's name comes first. The
 * address is padded only if `chips` is given, since scripts parse the command line's unpadded form.
 */
export function describeLocation(
  { address, on }: Pick<WriteStep, 'address' | 'on'>,
  chips: readonly Chip[] = [],
): string {
  const chip = chips.find(({ key }) => key === on?.key) ?? chips[0];
  return `${on ? `${printable(on.name)}: ` : ''}${formatLocation(address, chip && addressBytesOn(chip))}`;
}

export function describeStep(step: ChipStep, chips?: readonly Chip[]): string {
  if ('delayMs' in step) return `wait ${step.delayMs} ms`;
  const size = step.size ?? step.seenSize;
  const mask = step.mask === undefined ? '' : ` (only the bits ${hex(step.mask, size)})`;
  return `${describeLocation(step, chips)} = ${hex(step.value, size)}${mask}`;
}

export function describePlan({ steps, leftOut }: ApplyPlan): string {
  const delays = steps.filter((step) => 'delayMs' in step).length;
  const omitted = Object.entries(leftOut).map(([reason, amount]) => `${grouped(amount)} ${reason}`);
  const head =
    count(steps.length - delays, 'write') + (delays > 0 ? ` and ${count(delays, 'delay')}` : '');
  return omitted.length > 0 ? `${head}. Left out: ${omitted.join(', ')}` : head;
}

/**
 * Describes the result of writing steps to a chip. If `steps` is only part of a sequence, pass the
 * `placeOf` option to describe a step's position. The `word` option formats a failure.
 */
export function describeApplied(
  { completed, made, differing, unanswered, unchecked, split, failure }: ApplyResult,
  steps: readonly ChipStep[],
  {
    placeOf = (index: number): string => `step ${index + 1} of ${steps.length}`,
    word = describeFailure,
    chips = [] as readonly Chip[],
  } = {},
): string {
  const remarks = [
    differing.length > 0 && `${count(differing.length, 'step')} read back differently`,
    unanswered.length > 0 && `${count(unanswered.length, 'step')} could not be read back`,
    unchecked > 0 && `${count(unchecked, 'step')} not read back`,
    split > 0 && `${count(split, 'message')} sent register by register, as this route requires`,
  ].filter(Boolean);
  const remarked = remarks.length > 0 ? ` (${remarks.join(', ')})` : '';
  const written = `${count(made.length, 'register write')} made${remarked}`;
  if (!failure) return `All ${count(steps.length, 'step')} done: ${written}.`;
  const last = made.at(-1);
  const lastWrite = last
    ? `, the last ${describeLocation(last, chips)} = ${hex(last.value, last.size)}`
    : '';
  const next = steps[completed];
  const doubt = failure.outcomeUnknown && next ? ' The outcome of the step itself is unknown.' : '';
  return `Stopped at ${placeOf(completed)}${next ? ` (${describeStep(next, chips)})` : ''}: ${word(failure)} ${written}${lastWrite}.${doubt}`;
}
