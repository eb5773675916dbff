import { describeApplied, describeStep } from '@shared/analysis/apply/describe';
import { attemptAsync, CANCELLED, FailureError } from '@shared/base/failure';
import { count, grouped } from '@shared/base/text';
import type { ApplyResult, ChipStep } from '@shared/model/chip-step';
import { mayBeEeprom } from '@shared/model/eeprom';
import { formatLocation } from '@shared/model/location';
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
import { changeRun, repeatedSteps, useRun, whileBusy, type Run, type StepOutcome } from './run';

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
    .map((write) => ` ${formatLocation(write.address)}: ${describeWrite(write)};`);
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
  const differs = new Set(differing.map(({ address }) => address));
  const silent = new Set(unanswered.map(({ address }) => address));
  const repeated = repeatedSteps(run);
  function outcomeOf(index: number): StepOutcome {
    const step = run.plan.steps[index]!;
    if (!('address' in step)) return 'written';
    if (!verify || repeated[index] || silent.has(step.address)) return 'unchecked';
    return differs.has(step.address) ? 'differs' : 'written';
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

async function send(run: Run, indexes: number[]): Promise<void> {
  const { chip } = run.target;
  const steps = stepsToSend(run, indexes);
  const entry = {
    time: Date.now(),
    hostId: currentHostId(),
    target: chip.name,
    what: (run.plan.restores ? run.file.file! : run.file).name + describeChoice(run, indexes),
    written: count(steps.length, 'step'),
    isSequence: true,
    finalSince: 'a sequence may have reset the chip, or filled a table in it',
  };
  const request = { chip: chip.key, steps, verify: useRun.getState().verify };
  const sent = await attemptAsync(() =>
    runJob('Applying', (job) =>
      call('apply', { job, ...request, eepromConfirmed: mayBeEeprom(chip) }),
    ),
  );
  if (!sent.ok && !sent.failure.outcomeUnknown) throw new FailureError(sent.failure);
  // A sequence may have reset the chip, so nothing read before its end can be trusted.
  const cells = liveCells(chip.key);
  if (steps.some((step) => 'address' in step && isSelector(chip.paging, step.address)))
    cells.clear();
  else cells.outdate();
  if (!sent.ok) {
    recordUnknown(run, indexes);
    logWrite({
      ...entry,
      verdict: 'unknown',
      outcome: `outcome unknown: ${failureText(sent.failure)}`,
    });
    return;
  }
  recordProgress(run, indexes, request.verify, sent.value);
  logWrite({
    ...entry,
    outcome: describeOutcome(run, indexes, steps, sent.value),
    verdict: verdictOf(sent.value),
    made: { chip, writes: sent.value.made },
  });
}

/** Plays some steps of a checked plan in order, and lists them as one entry among the writes. */
export function writeSteps(run: Run, indexes: number[]): Promise<void> {
  return whileBusy(async () => {
    if (indexes.length === 0 || !checkWritesOn() || !(await agreesToEeprom(run.target.chip)))
      return;
    // One who steps while the plot runs is watching the plot.
    if (indexes.length === run.plan.steps.length) useNavigation.setState({ dockTab: 'writes' });
    await whileWriting(send(run, indexes));
  });
}
