// Gives V4L2 controls their earlier values back, after a temporary change.
import { attempt, FailureError, type Failure } from '@shared/base/failure';
import { whyNotSettable, type Control } from '@shared/model/control';
import { UndoOverruled } from '../guard/undo-list';

export interface ControlAccess {
  /** Lists the controls, without reading any value from the chip. */
  list(): Control[];
  /** Returns the value that the driver accepted. */
  set(id: number, value: bigint): bigint;
}

/**
 * Whether a control can safely be restored: its value is known, it can be set, and setting the same
 * value again writes nothing to the chip.
 */
export function canRestore(control: Control): boolean {
  const { value, flags } = control;
  return value !== undefined && !whyNotSettable(control) && !flags.includes('execute-on-write');
}

export function differsIn(now: readonly Control[], { id, value }: Control): boolean {
  const control = now.find((each) => each.id === id);
  return !!control && !control.isUnread && control.value !== value;
}

/**
 * Sets those of `earlier` that differ, in their order, and throws if one still does. The listing
 * skips controls whose read could access the chip, such as an auto mode that is on. Such a control is
 * set without a comparison if it is among `changed`.
 */
export function restoreControls(
  access: ControlAccess,
  earlier: readonly Control[],
  changed: readonly Control[],
): void {
  let now = access.list();
  let failure: Failure | undefined;
  const unsure = new Set(
    changed.filter(({ id }) => now.some((each) => each.id === id && each.isUnread)),
  );
  const needsSetting = (control: Control): boolean =>
    unsure.has(control) || differsIn(now, control);
  for (const control of earlier) {
    if (!needsSetting(control)) continue;
    const set = attempt(() => access.set(control.id, control.value!));
    if (!set.ok) failure ??= set.failure;
    else if (set.value === control.value) unsure.delete(control);
    if (set.ok) now = access.list();
  }
  const names = earlier
    .filter(needsSetting)
    .map(({ name }) => name)
    .join(', ');
  if (names === '') return;
  if (failure) throw new FailureError(failure);
  throw new UndoOverruled({ cause: `The driver keeps another value for ${names}` });
}
