import { refusal } from '../base/failure';
import { parseSignedNumber } from '../base/numbers';
import { quote } from '../base/text';

export type ControlType = 'integer' | 'boolean' | 'menu' | 'button' | 'bitmask' | 'other';

/** The `V4L2_CTRL_FLAG_*` bits, by the names that v4l2-ctl prints. */
export const CONTROL_FLAGS = {
  grabbed: 0x2,
  'read-only': 0x4,
  update: 0x8,
  inactive: 0x10,
  slider: 0x20,
  'write-only': 0x40,
  volatile: 0x80,
  'has-payload': 0x100,
  'execute-on-write': 0x200,
  'modify-layout': 0x400,
};

export type ControlFlag = keyof typeof CONTROL_FLAGS;

/** A V4L2 control. */
export interface Control {
  id: number;
  /** The control's name as v4l2-ctl spells it, such as `analogue_gain`. */
  name: string;
  label: string;
  type: ControlType;
  minimum: bigint;
  maximum: bigint;
  step: bigint;
  initial: bigint;
  flags: ControlFlag[];
  menu?: { value: bigint; label: string }[];
  /**
   * The current value, which comes from the kernel's cache unless the control is volatile. Unset if
   * the control has no value, or was not read.
   */
  value?: bigint;
  /** The errno's name, if reading the control failed. */
  error?: string;
  /**
   * The value was deliberately not read, since reading it could make the driver access the chip.
   */
  isUnread?: boolean;
}

export interface ControlList {
  node: string;
  /** True if the chip has no device node, so these are the controls of the whole V4L2 device. */
  isOfCard: boolean;
  controls: Control[];
}

export interface ControlChange {
  before: Control;
  asked: bigint;
  /** The value that the driver accepted, which it may have clamped or rounded. */
  accepted: bigint;
  /** The chip was powered down, so the driver probably stored the value without writing it. */
  wasAsleep: boolean;
  /** With `wasAsleep`: the driver writes the value at a stream's start only if this control is on. */
  awaitsControl?: string;
  list: ControlList;
}

export function controlName(label: string): string {
  return (label.toLowerCase().match(/[a-z\d]+/g) ?? []).join('_');
}

export function findControl({ controls }: ControlList, name: string): Control {
  const found = controls.find((control) => control.name === controlName(name));
  if (found) return found;
  const names = controls.map((control) => control.name).join(', ');
  throw refusal(
    `There is no control ${quote(name)}`,
    names ? `The controls are ${names}.` : undefined,
  );
}

/** Returns why a control cannot be set now, as a clause for a message, or undefined if it can. */
export function whyNotSettable({ flags, type }: Control): string | undefined {
  if (flags.includes('read-only')) return 'it is read-only';
  if (flags.includes('grabbed')) return 'it is locked while the chip streams';
  // The kernel reports success for a write to a volatile control, but ignores the value.
  if (flags.includes('volatile') && !flags.includes('execute-on-write'))
    return 'the chip or its driver sets it by itself now';
  return type === 'other' ? 'it holds more than one number' : undefined;
}

export function requireSettable({ controls }: ControlList, id: number): Control {
  const control = controls.find((each) => each.id === id);
  if (!control) throw refusal('The chip has no such control');
  const reason = whyNotSettable(control);
  if (reason !== undefined) throw refusal(`${control.name} cannot be set, since ${reason}`);
  return control;
}

export function describeControlValue({ menu, type }: Control, value: bigint): string {
  const label = menu?.find((item) => item.value === value)?.label;
  if (type === 'bitmask') return `0x${value.toString(16).padStart(8, '0')}`;
  return label === undefined ? String(value) : `${value} (${label})`;
}

/** Parses a control's value, given as a number or as the label of a menu item. */
export function parseControlValue(control: Control, text: string): bigint {
  const item = control.menu?.find(({ label }) => controlName(label) === controlName(text));
  if (item && !/^-?\d+$/.test(text.trim())) return item.value;
  const value = parseSignedNumber(text);
  if (control.menu && !control.menu.some((each) => each.value === value)) {
    const choices = control.menu.map((each) => describeControlValue(control, each.value));
    throw refusal(
      `${control.name} has no menu item ${value}`,
      `Choose from ${choices.join(', ')}.`,
    );
  }
  return value;
}

/** Describes the outcome of setting a control, as a clause for a message. */
export function describeControlChange({
  before,
  asked,
  accepted,
  wasAsleep,
  awaitsControl,
}: ControlChange): string {
  if (before.type === 'button') return 'pressed';
  const taken = describeControlValue(before, accepted);
  const head =
    accepted === asked ? `accepted ${taken}` : `the driver took ${taken} instead of ${asked}`;
  if (accepted === before.value && !before.flags.includes('execute-on-write'))
    return `${head}, which it had already, so nothing was written`;
  if (!wasAsleep) return head;
  if (awaitsControl !== undefined)
    return `${head}, but no stream holds the sensor on, and while it is off the driver writes nothing. The next stream gets the value only if ${awaitsControl} is 1`;
  return `${head}, but the chip is powered down, so the driver is likely to write it only when streaming starts`;
}

/**
 * Returns the control values to save in a snapshot, by name and in decimal. Returns undefined if
 * the controls belong to the whole card and not to the chip.
 */
export function controlValues({
  controls,
  isOfCard,
}: ControlList): Record<string, string> | undefined {
  if (isOfCard) return undefined;
  return Object.fromEntries(
    controls.flatMap(({ name, value }) => (value === undefined ? [] : [[name, String(value)]])),
  );
}

/** Whether a control switches an automatic mode, which governs other controls. */
export function isAutomatic({ name, flags }: Control): boolean {
  return flags.includes('update') || name.includes('auto');
}
