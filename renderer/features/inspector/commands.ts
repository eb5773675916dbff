import type { Actions } from '../../platform/run-command';
import { needsChipRegisters, needsRegisters } from '../../state/obstacles';
import { showDetails } from '../../state/panes';
import { focusRegion } from '../../ui/focus';
import { editRegister } from './entry-editing';

function focusInspector(): void {
  showDetails('inspector');
  focusRegion('#inspector-value');
}

export const INSPECTOR_ACTIONS = {
  focusInspector: { run: focusInspector, obstacle: needsRegisters },
  editRegister: { run: editRegister, obstacle: needsChipRegisters },
} satisfies Actions;
