import { maskOf } from '../../base/bits';
import { attempt } from '../../base/failure';
import { MAX_U64 } from '../../base/numbers';
import { findSpan } from '../address-ranges';
import { mayBeEeprom, type Chip } from '../chip';
import { isSelector } from '../paging';
import { placeValue, readEffectOf } from '../value-placement';
import { entriesCovering, placeOnChip } from './covering';
import type { NamedValue } from './lookup';
import type { AccessMode, MapRegister, RegisterMap } from './map';
import { isWriteOnly, LONGEST_REASON } from './read-rules';

/**
 * The map's rules for writing a value, gathered from every entry that shares a register with it.
 */
export interface WriteRules {
  /** The mask of write-1-to-clear bits, positioned in the whole value even for a field write. */
  write1Clears: bigint;
  /** The access mode (such as read-only) of the field being written, or else of its register. */
  access?: AccessMode;
  registerAccess?: AccessMode;
}

function write1ClearsMask({ write1Clears, fields }: MapRegister): bigint {
  if (write1Clears) return MAX_U64;
  return fields.reduce((mask, field) => (field.write1Clears ? mask | maskOf(field) : mask), 0n);
}

function accessOf(register: MapRegister): AccessMode | undefined {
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

/**
 * Returns why writing an earlier value would not restore it, or undefined if it would. Pass
 * `wasRead = false` for a value that was not read from the chip, such as a reset value, which is
 * valid for a write-only register too.
 */
export function whyNotRestorable(
  chip: Chip,
  map: RegisterMap,
  named: Omit<NamedValue, 'label'>,
  wasRead = true,
): 'read-only' | 'write-only' | 'write-1-to-clear' | undefined {
  const { access, write1Clears } = writeRulesOf(chip, map, named);
  if (access === 'read-only' || (access === 'write-only' && wasRead)) return access;
  return write1Clears === 0n ? undefined : 'write-1-to-clear';
}

/**
 * Returns why a value cannot be changed for a while and then put back, as a clause, or undefined if
 * it can. It must be readable, and writing its earlier value must have no side effect.
 */
export function whyNotTemporary(
  chip: Chip,
  map: RegisterMap,
  named: Omit<NamedValue, 'label'>,
): string | undefined {
  const placement = placeValue(chip, named.ref);
  const addresses = placement.parts.map(({ address }) => address);
  const rules = writeRulesOf(chip, map, named);
  const reasons = {
    'the map says that it is read-only': rules.access === 'read-only',
    'writing its register clears flags': rules.write1Clears !== 0n,
    'the chip may be an EEPROM': mayBeEeprom(chip),
    'its present value cannot be read, so it could not be restored': chip.noReadBack === true,
    'it selects the page': addresses.some((address) => isSelector(chip.paging, address)),
  };
  return (
    Object.entries(reasons).find(([, holds]) => holds)?.[0] ??
    readEffectOf(chip, placement) ??
    addresses.map((address) => findSpan(chip.layout.writeHazards, address)?.reason).find(Boolean)
  );
}

/**
 * Copies registers with only their names, layout and rules. Descriptions and named values make up
 * most of a map's size, and no rule depends on them.
 */
export function withRulesOnly(registers: readonly MapRegister[]): MapRegister[] {
  return registers.map((register) => ({
    name: register.name,
    address: register.address,
    size: register.size,
    byteOrder: register.byteOrder,
    access: register.access,
    write1Clears: register.write1Clears,
    readEffect: register.readEffect?.slice(0, LONGEST_REASON),
    harmlessRead: register.harmlessRead,
    fields: register.fields.map(({ name, msb, lsb, access, write1Clears }) => ({
      name,
      msb,
      lsb,
      access,
      write1Clears,
    })),
  }));
}
