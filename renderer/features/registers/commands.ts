import type { Actions } from '../../platform/run-command';
import { requireLiveChip } from '../../state/current-source';
import { openDialog } from '../../state/navigation';
import { focusRegion } from '../../ui/focus';

export const REGISTERS_ACTIONS = {
  goTo: () => focusRegion('#go-to'),
  editRanges() {
    requireLiveChip();
    openDialog('ranges');
  },
} satisfies Actions;
