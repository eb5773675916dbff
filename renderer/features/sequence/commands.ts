import type { Action, Actions } from '../../platform/run-command';
import { currentSource } from '../../state/current-source';
import { currentPlace, goToPlace } from '../../state/navigation';
import { needsHost } from '../../state/obstacles';
import { selectedSpan, selectionOf } from '../../state/selection';
import { viewOf } from '../../state/view';
import { useWrites } from '../../state/write-log';
import { focusRegion } from '../../ui/focus';
import { writeSteps } from './apply';
import { takeUpRun } from './parked-runs';
import { isChosen, nextStride, remainingSteps } from './progress';
import { isRunOf, needsNoise, targetsOf, useRun, type Run } from './run';

/** Several registers selected in the grid are a choice of what to apply. */
function openApply(): void {
  const source = currentSource()!;
  const { place } = source;
  if (place.kind !== 'file' || currentPlace().kind === 'apply') return;
  const selection = selectionOf(source);
  const isChoice =
    viewOf(source) === 'hex' &&
    selection.cursor !== selection.anchor &&
    source.file!.busAddress === undefined;
  const only = isChoice ? selectedSpan(selection) : undefined;
  takeUpRun(source, only);
  goToPlace({ ...place, kind: 'apply' });
  queueMicrotask(() => focusRegion('.apply [role=grid], .apply select'));
}

function shownRun(): Run | undefined {
  const source = currentPlace().kind === 'apply' ? currentSource() : undefined;
  const targets = source && targetsOf(source);
  const { run } = useRun.getState();
  return targets && isRunOf(run, source, targets) ? run : undefined;
}

export function whyNotWritten(): string | undefined {
  const run = shownRun();
  if (!run) return 'Choose Apply on a file, and its chip, first';
  if (useRun.getState().busy) return 'The chip is busy with this file';
  const next = run.plan.steps.findIndex((_, index) => index >= run.next && isChosen(run, index));
  if (next === -1) return 'No step is left to write';
  if (run.outcomes.get(next) === 'unknown')
    return 'Some steps may have been written. Start over, or make one the next step';
  if (needsNoise(run)) return 'Find the noisy registers first';
  if (run.plan.warnings.length > 0 && !run.meant) return 'Confirm that you have read the warning';
  return needsHost() ?? (useWrites.getState().allowed ? undefined : 'Writes are off');
}

function writing(choose: (run: Run) => number[]): Action {
  return { run: () => writeSteps(shownRun()!, choose(shownRun()!)), obstacle: whyNotWritten };
}

function whyNotApplied(): string | undefined {
  const source = currentSource();
  if (!source?.file) return 'Open a sequence or a snapshot first';
  if (source.file.program?.length === 0) return 'It has no write';
  const { run, busy } = useRun.getState();
  return busy && run?.file.saved !== source.saved ? 'Another file is being applied' : undefined;
}

export const SEQUENCE_ACTIONS = {
  apply: {
    run: openApply,
    obstacle: whyNotApplied,
  },
  applyStep: writing(nextStride),
  applyRest: writing(remainingSteps),
} satisfies Actions;
