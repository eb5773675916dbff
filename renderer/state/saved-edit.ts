// Converts a register edit to and from the form that outlasts a restart.
import { extractBits } from '@shared/base/bits';
import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import type { RegisterEdit } from '@shared/formats/settings/saved-writes';
import { routeSignature, type Chip } from '@shared/model/chip';
import { formatLocation, parseLocation } from '@shared/model/location';
import { valueForEngine, type NamedValue } from '@shared/model/map/lookup';
import { currentHostId } from './host';
import type { LiveSource } from './source';

/** A new value to write. With `mask`, only those bits change, and `value` is already shifted. */
export interface Edit {
  named: NamedValue;
  value: bigint;
  mask?: bigint;
}

/** Sets a saved edit's value. `whole` has every bit in its place in the register. */
export function withValue(
  edit: Omit<RegisterEdit, 'value' | 'shown'>,
  whole: bigint,
): RegisterEdit {
  const value = whole & BigInt(edit.mask ?? -1);
  const { bits, size, mask } = edit;
  const part = bits || mask === undefined ? '' : ` in the bits ${mask}`;
  const shown = hex(extractBits(value, bits), bits ? 1 : size) + part;
  return { ...edit, value: hex(value), shown };
}

/** `whole` is the value that was written, and `mask` has the bits of it that the user edited. */
export function saveEdit(
  chip: Chip,
  named: NamedValue,
  whole: bigint,
  mask?: bigint,
): RegisterEdit {
  const edit = {
    ...valueForEngine(named),
    hostId: currentHostId(),
    chip: chip.key,
    chipName: chip.name,
    address: formatLocation(named.ref.address),
    mask: mask === undefined ? undefined : hex(mask),
    addressing: routeSignature(chip),
  };
  return withValue(edit, whole);
}

export function refOfEdit({ address, size, byteOrder, bits }: RegisterEdit): NamedValue['ref'] {
  return { address: parseLocation(address), size, byteOrder, bits };
}

/** Throws if the saved address may now mean another register. */
export function restoreEdit({ chip, map }: LiveSource, saved: RegisterEdit): Edit {
  const { label, bits } = saved;
  if (saved.addressing !== routeSignature(chip))
    throw refusal(`${label} was not written, since ${chip.name} is addressed in another way now`);
  const ref = refOfEdit(saved);
  const register = map.registers.find(
    ({ name, address }) => name === saved.register && address === ref.address,
  );
  const field = register?.fields.find(({ name }) => name === saved.field);
  const mask = bits || saved.mask === undefined ? undefined : BigInt(saved.mask);
  return {
    named: { label, ref, register, field },
    value: extractBits(BigInt(saved.value), bits),
    mask,
  };
}
