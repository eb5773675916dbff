import type { Actions } from '../../platform/run-command';
import { currentPlace } from '../../state/navigation';
import { switchShownOverlay } from './store';

function obstacle(): string | undefined {
  return currentPlace().kind === 'overlay' ? undefined : 'Pick an overlay on the left first';
}

export const OVERLAY_ACTIONS = {
  overlayOn: { run: () => switchShownOverlay(true), obstacle },
  overlayOff: { run: () => switchShownOverlay(false), obstacle },
} satisfies Actions;
