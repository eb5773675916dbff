import type { Actions } from '../../platform/run-command';
import { focusRegion } from '../../ui/focus';
import { editRegister } from './entry-editing';

export const INSPECTOR_ACTIONS = {
  focusInspector: () => focusRegion('#inspector-value'),
  editRegister,
} satisfies Actions;
