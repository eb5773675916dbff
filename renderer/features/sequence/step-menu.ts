import { bytesNeeded } from '@shared/base/numbers';
import type { Step } from '@shared/model/sequence-step';
import type { MenuGroups } from '../../platform/context-menu';
import { subjectOfSteps, type CodeSubject } from '../../state/code-subjects';
import type { Source } from '../../state/source';
import { chipEntries, copyAsEntry } from '../../state/value-menu';
import { valueOfStep } from './StepCells';

export function stepMenu(source: Source, step: Step): MenuGroups {
  if (step.kind !== 'value') return [];
  const named = valueOfStep(source, step);
  const shown = { value: step.value, width: (step.size ?? bytesNeeded(step.value)) * 8 };
  const subject = (): CodeSubject =>
    subjectOfSteps(source, 'The step', [{ ...step, continues: undefined, busAddress: undefined }]);
  return [[copyAsEntry(source, named, shown, subject)], chipEntries(source, named)];
}
