import type { Actions } from '../../platform/run-command';
import { setBaseline } from './baseline';
import { copyMarkdown, differencesAsCode } from './report';
import { openCompare, runComparison } from './store';

export const COMPARE_ACTIONS = {
  compare: openCompare,
  runComparison: () => runComparison(),
  findNoise: () => runComparison(true),
  setBaseline,
  copyMarkdown,
  differencesAsCode,
} satisfies Actions;
