import type { Actions } from '../../platform/run-command';
import { needsReadableChip } from '../../state/obstacles';
import { setBaseline } from './baseline';
import { copyMarkdown, differencesAsCode, shownOutcome } from './report';
import { openCompare, runComparison, useCompare } from './store';

function needsSides(): string | undefined {
  const { a, b, busy } = useCompare.getState();
  if (busy) return 'A comparison is running';
  return a !== '' && b !== '' ? undefined : 'Choose both sides under Compare first';
}

function needsLiveSide(): string | undefined {
  const { a, b } = useCompare.getState();
  return [a, b].some((id) => id.startsWith('chip:'))
    ? undefined
    : 'One side must be a live chip to find noisy registers';
}

export function needsOutcome(): string | undefined {
  return shownOutcome()?.comparisons.length ? undefined : 'Nothing has been compared yet';
}

export const COMPARE_ACTIONS = {
  compare: { run: openCompare },
  runComparison: { run: () => runComparison(), obstacle: needsSides },
  findNoise: { run: () => runComparison(true), obstacle: () => needsSides() ?? needsLiveSide() },
  setBaseline: { run: setBaseline, obstacle: needsReadableChip },
  copyMarkdown: { run: copyMarkdown, obstacle: needsOutcome },
  differencesAsCode: { run: differencesAsCode, obstacle: needsOutcome },
} satisfies Actions;
