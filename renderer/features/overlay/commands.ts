import type { Actions } from '../../platform/run-command';
import { switchShownOverlay } from './store';

export const OVERLAY_ACTIONS = {
  overlayOn: () => switchShownOverlay(true),
  overlayOff: () => switchShownOverlay(false),
} satisfies Actions;
