// Writes the chosen steps of the file that is being applied, and records the outcome of each.
import { describeLocation } from '@shared/analysis/apply/describe';
import { CANCELLED } from '@shared/base/failure';
import { grouped } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import type { ApplyResult, ChipStep } from '@shared/model/chip-step';
import { useNavigation } from '../../state/navigation';
import { playSteps } from './play';
import { messageAt } from './progress';
import {
  changePlayback,
  repeatedSteps,
  targetOfStep,
  usePlayback,
  whileBusy,
  type Playback,
  type StepOutcome,
} from './playback';

/**
 * Marks the steps whose register the whole sequence writes more than once. Such a register may be a
 * data port, so it must not be read back even when only some of the steps are sent.
 */
function stepsToSend(playback: Playback, indexes: number[]): ChipStep[] {
  const { steps } = playback.plan;
  const repeated = repeatedSteps(playback);
  return indexes.map((index) =>
    repeated[index] ? { ...steps[index]!, repeated: true } : steps[index]!,
  );
}

function describeChoice({ plan }: Playback, indexes: number[]): string {
  const [first, last] = [indexes[0]! + 1, indexes.at(-1)! + 1];
  if (indexes.length === plan.steps.length) return '';
  if (last - first >= indexes.length) return `, ${grouped(indexes.length)} of its steps`;
  return first === last ? `, step ${first}` : `, steps ${first} to ${last}`;
}

function recordProgress(
  playback: Playback,
  indexes: number[],
  verify: boolean,
  { completed, differing, unanswered, failure }: ApplyResult,
): void {
  if (usePlayback.getState().playback?.plan !== playback.plan) return;
  const outcomes = new Map(playback.outcomes);
  const differs = new Set(differing.map((write) => describeLocation(write)));
  const silent = new Set(unanswered.map((write) => describeLocation(write)));
  const repeated = repeatedSteps(playback);
  function outcomeOf(index: number): StepOutcome {
    const step = playback.plan.steps[index]!;
    if (!('address' in step)) return 'written';
    if (!verify || repeated[index] || silent.has(describeLocation(step))) return 'unchecked';
    return differs.has(describeLocation(step)) ? 'differs' : 'written';
  }
  for (const index of indexes.slice(0, completed)) outcomes.set(index, outcomeOf(index));
  const stoppedAt = indexes[completed];
  if (stoppedAt !== undefined && failure?.outcomeUnknown)
    for (const index of messageAt(playback.plan.steps, stoppedAt)) outcomes.set(index, 'unknown');
  else if (stoppedAt !== undefined && failure?.errno !== CANCELLED.errno)
    outcomes.set(stoppedAt, 'failed');
  changePlayback({ outcomes, next: stoppedAt ?? indexes.at(-1)! + 1 });
}

/** The chips that the steps write to. If all steps are delays, returns the first target chip. */
function chipsOf({ targets }: Playback, steps: ChipStep[]): Chip[] {
  const written = steps
    .filter((step) => 'address' in step)
    .map((step) => targetOfStep(targets, step).chip);
  return written.length > 0 ? [...new Set(written)] : [targets[0].chip];
}

export function writeSteps(playback: Playback, indexes: number[]): Promise<void> {
  return whileBusy(async () => {
    if (indexes.length === 0) return;
    const { plan, file, targets } = playback;
    const { verify } = usePlayback.getState();
    const steps = stepsToSend(playback, indexes);
    // Switch to the write log only when the whole file is written. A user who goes step by step may
    // be watching the plot, which the log would replace.
    if (indexes.length === plan.steps.length) useNavigation.setState({ dockTab: 'writes' });
    const played = await playSteps({
      chips: chipsOf(playback, steps),
      steps,
      what:
        (plan.restores || targets.length > 1 ? file.file! : file).name +
        describeChoice(playback, indexes),
      restores: plan.restores,
      verify,
      placeOf: (at) => `step ${(indexes[at] ?? indexes.at(-1)!) + 1} of ${plan.steps.length}`,
    });
    if (played) recordProgress(playback, indexes, verify, played.result);
  });
}
