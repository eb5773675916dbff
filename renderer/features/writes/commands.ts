import type { Actions } from '../../platform/run-command';
import { needsHost } from '../../state/obstacles';
import { allowWrites, useWrites } from '../../state/write-log';
import { redo, undo } from './undo';

const writes = useWrites.getState;

export const WRITE_ACTIONS = {
  toggleWrites: {
    run: () => allowWrites(!writes().allowed),
    obstacle: needsHost,
    checked: () => writes().allowed,
  },
  undo: {
    run: undo,
    obstacle: () => (writes().past.length > 0 ? undefined : 'There is no write to undo'),
  },
  redo: {
    run: redo,
    obstacle: () => (writes().future.length > 0 ? undefined : 'There is no write to redo'),
  },
} satisfies Actions;
