import { refusal } from '@shared/base/failure';
import type { Actions } from '../../platform/run-command';
import { currentSource } from '../../state/current-source';
import { openDialog } from '../../state/navigation';

export const APPLY_ACTIONS = {
  apply() {
    if (!currentSource()?.file)
      throw refusal('That needs a file on screen', 'Open or paste a sequence or a snapshot first.');
    openDialog('apply');
  },
} satisfies Actions;
