import type { Actions } from '../../platform/run-command';
import { goToPlace } from '../../state/navigation';
import { useBisect } from './store';

export function needsNoSearch(): string | undefined {
  return useBisect.getState().isRunning ? 'A search is running' : undefined;
}

export const BISECT_ACTIONS = {
  showBisect: {
    run: () => goToPlace({ kind: 'bisect' }),
    obstacle() {
      const { search, isRunning } = useBisect.getState();
      return isRunning || search?.log.trials.length ? undefined : 'No search for a cause has begun';
    },
  },
} satisfies Actions;
