import { describeApplied, describePlace, describeStep } from '@shared/analysis/apply/describe';
import { stepsFor } from '@shared/analysis/apply/steps-for';
import { attemptAsync, CANCELLED, FailureError } from '@shared/base/failure';
import { count, grouped } from '@shared/base/text';
import type { Chip } from '@shared/model/chip';
import type { ApplyResult, ChipStep } from '@shared/model/chip-step';
import { mayBeEeprom } from '@shared/model/eeprom';
import { isSelector } from '@shared/model/paging';
import { describeWrite, type WriteVerdict } from '@shared/model/write-result';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { liveCells } from '../../state/cells/live-cells';
import { agreesToEeprom } from '../../state/edit-value';
import { currentHostId } from '../../state/host';
import { useNavigation } from '../../state/navigation';
import { checkWritesOn, logWrite, whileWriting } from '../../state/write-log';
import { failureText } from '../../ui/failure-text';
import {
  changeRun,
  repeatedSteps,
  targetOfStep,
  useRun,
  whileBusy,
  type Run,
  type StepOutcome,
} from './run';

const MOST_LISTED = 8;

/** A port that the whole sequence writes several times is not read back when a part of it runs. */
function stepsToSend(run: Run, indexes: number[]): ChipStep[] {
  const { steps } = run.plan;
  const repeated = repeatedSteps(run);
  return indexes.map((index) =>
    repeated[index] ? { ...steps[index]!, repeated: true } : steps[index]!,
  );
}

function describeChoice({ plan }: Run, indexes: number[]): string {
  const [first, last] = [indexes[0]! + 1, indexes.at(-1)! + 1];
  if (indexes.length === plan.steps.length) return '';
  if (last - first >= indexes.length) return `, ${grouped(indexes.length)} of its steps`;
  return first === last ? `, step ${first}` : `, steps ${first} to ${last}`;
}

function describeOutcome(
  run: Run,
  indexes: number[],
  steps: ChipStep[],
  result: ApplyResult,
): string {
  const remarkable = [...result.differing, ...result.unanswered];
  const details = remarkable
    .slice(0, MOST_LISTED)
    .map((write) => ` ${describePlace(write)}: ${describeWrite(write)};`);
  const placeOf = (at: number): string =>
    `step ${(indexes[at] ?? indexes.at(-1)!) + 1} of ${run.plan.steps.length}`;
  return (
    describeApplied(result, steps, placeOf).replace(/^All 1 step done/, describeStep(steps[0]!)) +
    details.join('').replace(/;$/, remarkable.length > MOST_LISTED ? '; and more.' : '.')
  );
}

function verdictOf({ failure, differing, unanswered, unchecked }: ApplyResult): WriteVerdict {
  if (failure) return 'failed';
  if (differing.length > 0) return 'differs';
  return unchecked + unanswered.length > 0 ? 'unchecked' : 'confirmed';
}

function recordProgress(
  run: Run,
  indexes: number[],
  verify: boolean,
  { completed, differing, unanswered, failure }: ApplyResult,
): void {
  if (useRun.getState().run?.plan !== run.plan) return;
  const outcomes = new Map(run.outcomes);
  const differs = new Set(differing.map(describePlace));
  const silent = new Set(unanswered.map(describePlace));
  const repeated = repeatedSteps(run);
  function outcomeOf(index: number): StepOutcome {
    const step = run.plan.steps[index]!;
    if (!('address' in step)) return 'written';
    if (!verify || repeated[index] || silent.has(describePlace(step))) return 'unchecked';
    return differs.has(describePlace(step)) ? 'differs' : 'written';
  }
  for (const index of indexes.slice(0, completed)) outcomes.set(index, outcomeOf(index));
  const stoppedAt = indexes[completed];
  if (stoppedAt !== undefined && failure?.errno !== CANCELLED.errno)
    outcomes.set(stoppedAt, 'failed');
  changeRun({ outcomes, next: stoppedAt ?? indexes.at(-1)! + 1 });
}

function recordUnknown(run: Run, indexes: number[]): void {
  if (useRun.getState().run?.plan !== run.plan) return;
  const unknown = indexes.map((index) => [index, 'unknown'] as const);
  changeRun({ outcomes: new Map([...run.outcomes, ...unknown]) });
}

/** A sequence may have reset the chip, so nothing read before its end can be trusted. */
function distrustCells(chip: Chip, steps: ChipStep[]): void {
  const selects = (step: ChipStep): boolean =>
    'address' in step && isSelector(chip.paging, step.address);
  if (stepsFor(chip.key, chip.key, steps).some(selects)) liveCells(chip.key).clear();
  else liveCells(chip.key).outdate();
}

/** Those that the steps write to. Delays alone count as the first one's. */
function chipsOf({ targets }: Run, steps: ChipStep[]): Chip[] {
  const written = steps
    .filter((step) => 'address' in step)
    .map((step) => targetOfStep(targets, step).chip);
  return written.length > 0 ? [...new Set(written)] : [targets[0].chip];
}

async function send(run: Run, indexes: number[]): Promise<void> {
  const steps = stepsToSend(run, indexes);
  const chips = chipsOf(run, steps);
  const entry = {
    time: Date.now(),
    hostId: currentHostId(),
    what:
      (run.plan.restores || run.targets.length > 1 ? run.file.file! : run.file).name +
      describeChoice(run, indexes),
    written: count(steps.length, 'step'),
    isSequence: true,
    finalSince: 'a sequence may have reset the chip, or filled a table in it',
  };
  const request = { chip: chips[0]!.key, steps, verify: useRun.getState().verify };
  const sent = await attemptAsync(() =>
    runJob('Applying', (job) =>
      call('apply', { job, ...request, eepromConfirmed: chips.some(mayBeEeprom) }),
    ),
  );
  if (!sent.ok && !sent.failure.outcomeUnknown) throw new FailureError(sent.failure);
  for (const chip of chips) distrustCells(chip, steps);
  if (sent.ok) recordProgress(run, indexes, request.verify, sent.value);
  else recordUnknown(run, indexes);
  for (const chip of chips) {
    const outcome = sent.ok
      ? {
          outcome: describeOutcome(run, indexes, steps, sent.value),
          verdict: verdictOf(sent.value),
          made: {
            chip,
            writes: sent.value.made.filter(({ on }) => (on?.key ?? chip.key) === chip.key),
          },
        }
      : { verdict: 'unknown' as const, outcome: `outcome unknown: ${failureText(sent.failure)}` };
    logWrite({ ...entry, target: chip.name, ...outcome });
  }
}

/** Plays some steps of a checked plan in order, and lists them as one entry for each chip among the writes. */
export function writeSteps(run: Run, indexes: number[]): Promise<void> {
  return whileBusy(async () => {
    if (indexes.length === 0 || !checkWritesOn()) return;
    for (const chip of chipsOf(run, stepsToSend(run, indexes)))
      if (!(await agreesToEeprom(chip))) return;
    // One who steps while the plot runs is watching the plot.
    if (indexes.length === run.plan.steps.length) useNavigation.setState({ dockTab: 'writes' });
    await whileWriting(send(run, indexes));
  });
}
