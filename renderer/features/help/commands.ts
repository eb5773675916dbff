import type { Actions } from '../../platform/run-command';
import { openDialog } from '../../state/navigation';

export const HELP_ACTIONS = {
  manual: { run: () => openDialog('manual') },
  shortcuts: { run: () => openDialog('shortcuts') },
  about: { run: () => openDialog('about') },
} satisfies Actions;
