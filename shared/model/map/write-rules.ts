import { maskOf } from '../../base/bits';
import { attempt, refusal } from '../../base/failure';
import { MAX_U64 } from '../../base/numbers';
import type { Chip } from '../chip';
import { placeValue } from '../value-placement';
import { entriesCovering, placeOnChip } from './covering';
import type { NamedValue } from './lookup';
import type { Access, MapRegister, RegisterMap } from './map';
import { isWriteOnly } from './read-rules';

/** What a map says of writing a value, in any entry that shares a register with it. */
export interface WriteRules {
  /** In the whole value, also for a field. */
  write1Clears: bigint;
  /** Of the field if it is one, else as `registerAccess`. */
  access?: Access;
  registerAccess?: Access;
}

function write1ClearsMask({ write1Clears, fields }: MapRegister): bigint {
  if (write1Clears) return MAX_U64;
  return fields.reduce((mask, field) => (field.write1Clears ? mask | maskOf(field) : mask), 0n);
}

function accessOf(register: MapRegister): Access | undefined {
  return isWriteOnly(register) ? 'write-only' : register.access;
}

export function writeRulesOf(
  chip: Chip,
  map: RegisterMap,
  { ref, register, field }: Omit<NamedValue, 'label'>,
): WriteRules {
  const placed = attempt(() => placeValue(chip, ref));
  const { parts = [], partSize = 0 } = placed.ok ? placed.value : {};
  let write1Clears = 0n;
  let registerAccess = register && accessOf(register);
  for (const part of parts) {
    for (const entry of entriesCovering(map, part.address, placeOnChip(chip))) {
      const bits = write1ClearsMask(entry.register) >> entry.shift;
      write1Clears |= BigInt.asUintN(partSize * 8 || 64, bits) << part.shift;
      registerAccess ??= accessOf(entry.register);
    }
  }
  return { write1Clears, registerAccess, access: field?.access ?? registerAccess };
}

/** A write of some bits keeps the others as they read, which a write-only register does not tell. */
export function checkOtherBitsAreReadable({ registerAccess }: WriteRules, label: string): void {
  if (registerAccess !== 'write-only') return;
  throw refusal(
    `${label} is in a write-only register, so the other bits cannot be kept`,
    'Write the whole register.',
  );
}
