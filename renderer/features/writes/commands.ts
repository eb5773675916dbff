import type { Actions } from '../../platform/run-command';
import { needsHost } from '../../state/obstacles';
import { allowWrites, useWrites, type UndoDirection } from '../../state/write-log';
import { clearWrites } from './history';
import {
  followStarts,
  keep,
  keptOnThisHost,
  standingEdits,
  stopFollowingStarts,
  useKept,
  writeKeptEdits,
} from './kept-edits';
import { redo, undo } from './undo';

const writes = useWrites.getState;

function whyNoWalk(stack: 'past' | 'future', verb: UndoDirection): string | undefined {
  if (writes().underWay > 0) return 'A write is still under way';
  return writes()[stack].length > 0 ? undefined : `There is no write to ${verb}`;
}

function needsKeptEdits(): string | undefined {
  return keptOnThisHost().length > 0 ? undefined : 'No edit is kept';
}

const isFollowingStarts = (): boolean => useKept.getState().followsStarts;

export const WRITE_ACTIONS = {
  toggleWrites: {
    run: () => allowWrites(!writes().allowed),
    obstacle: needsHost,
    checked: () => writes().allowed,
  },
  undo: { run: undo, obstacle: () => whyNoWalk('past', 'undo') },
  redo: { run: redo, obstacle: () => whyNoWalk('future', 'redo') },
  keepEdits: {
    run: () => keep(...standingEdits()),
    obstacle: () => (standingEdits().length > 0 ? undefined : 'There is no edit to keep'),
  },
  writeKept: { run: () => writeKeptEdits(), obstacle: () => needsHost() ?? needsKeptEdits() },
  followStarts: {
    run: () => (isFollowingStarts() ? stopFollowingStarts() : followStarts()),
    obstacle: () => needsHost() ?? needsKeptEdits(),
    checked: isFollowingStarts,
  },
  clearWrites: {
    run: clearWrites,
    obstacle: () => (writes().entries.length > 0 ? undefined : 'No write is listed'),
  },
} satisfies Actions;
