// Chooses which controls a check sets, and to what.
import { valuesToTry } from '@shared/analysis/controls/explain';
import { attempt } from '@shared/base/failure';
import { isAutomatic, type Control } from '@shared/model/control';
import { controlOf, isOneOf, type ControlId } from '@shared/model/control-ids';
import { canRestore, restoreControls } from '../controls/restore-controls';
import type { Sensor } from './sensor';

const FLASH_CLASS = 0x9c;
/** Within each class, the IDs from here on are a driver's own. */
const FIRST_PRIVATE_ID = 0x1000;

/** The value that switches each automatic mode off. */
const MANUAL_VALUES: [ControlId, bigint][] = [
  ['EXPOSURE_AUTO', 1n],
  ['AUTOGAIN', 0n],
  ['AUTO_WHITE_BALANCE', 0n],
];

export function changesLayout(control: Control): boolean {
  return control.flags.includes('modify-layout') || isOneOf(control, 'HFLIP', 'VFLIP');
}

/** A driver's own controls are left alone, since their effect is unknown. So is a flash. */
export function isTestable(control: Control): boolean {
  const { id, type, flags } = control;
  const isStandard = (id & 0xffff) < FIRST_PRIVATE_ID && id >>> 16 !== FLASH_CLASS;
  return (
    isStandard &&
    type !== 'bitmask' &&
    canRestore(control) &&
    !flags.includes('inactive') &&
    valuesToTry(control).length > 1
  );
}

/** The control with this ID, if the sensor has it and a check may set it. */
export function testableOf(controls: readonly Control[], name: ControlId): Control | undefined {
  return controlOf(controls.filter(isTestable), name);
}

/** Puts first the controls that can change the ranges or the values of others. */
export function inSettingOrder(controls: readonly Control[]): Control[] {
  const rank = (control: Control): number =>
    [
      changesLayout(control),
      isAutomatic(control),
      isOneOf(control, 'LINK_FREQ', 'VBLANK', 'HBLANK'),
      true,
    ].indexOf(true);
  return controls.filter(canRestore).sort((a, b) => rank(a) - rank(b));
}

/**
 * Both ends of the range and values between. One of them differs from the maximum by a large power of
 * two, so that a register too narrow for that bit gets the same value for both.
 */
export function valuesToCheck(control: Control): bigint[] {
  const { minimum, maximum, step, menu } = control;
  const topBit = 1n << BigInt((maximum - minimum).toString(2).length - 1);
  return valuesToTry(control, !menu && topBit % (step || 1n) === 0n ? [maximum - topBit] : []);
}

/** A value near the present one. A blanking goes up and the rest go down, so that none clamps another. */
export function anotherValue(control: Control): bigint {
  const { minimum, maximum, menu, value = minimum } = control;
  if (menu) return menu.find((item) => item.value !== value)!.value;
  const step = control.step || 1n;
  const size =
    value - minimum > 0n && !isOneOf(control, 'VBLANK', 'HBLANK')
      ? (minimum - value) / 3n
      : (maximum - value) / 64n;
  const wanted = value + (size / step) * step;
  if (wanted !== value) return wanted;
  return value + step <= maximum ? value + step : value - step;
}

/**
 * Switches the automatic modes off, so that the manual controls take effect. Returns the controls as
 * they then are, and a function that brings that state back.
 */
export function enterManualMode(
  sensor: Sensor,
  found: readonly Control[],
): { controls: Control[]; reset: () => void } {
  for (const [name, value] of MANUAL_VALUES) {
    const control = found.find((each) => isOneOf(each, name));
    if (control && canRestore(control)) attempt(() => sensor.set(control.id, value));
  }
  const controls = sensor.list();
  const base = inSettingOrder(controls);
  // The reset may fail harmlessly: a powered driver can round a value that it stored as given while asleep.
  return { controls, reset: () => void attempt(() => restoreControls(sensor, base, base)) };
}
