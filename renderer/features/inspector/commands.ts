import type { Actions } from '../../platform/run-command';
import { needsChipRegisters, needsRegisters } from '../../state/obstacles';
import { focusRegion } from '../../ui/focus';
import { editRegister } from './entry-editing';

export const INSPECTOR_ACTIONS = {
  focusInspector: { run: () => focusRegion('#inspector-value'), obstacle: needsRegisters },
  editRegister: { run: editRegister, obstacle: needsChipRegisters },
} satisfies Actions;
