import { firstWord } from '../find-chip';
import type { ChipSettings } from '../model';
import { hex } from '../numbers';
import type { ValueRef } from '../values';
import { builtInMap } from './built-in';
import { layerRegisters } from './layers';
import type { MapRegister, RegisterMap } from './map';

const WRITE_ONLY = 'the map says that it is write-only';

/** The built-in map, then the user's file, then the user's edits. */
export function effectiveMap(
  chipName: string,
  loaded?: RegisterMap,
  edits: readonly MapRegister[] = [],
): RegisterMap {
  const builtIn = builtInMap(firstWord(chipName));
  const registerBytes = builtIn ? Math.min(...builtIn.registers.map(({ size }) => size)) : 1;
  let map = loaded ?? builtIn ?? { registers: [] };
  const layOver = (earlier: RegisterMap, later: readonly MapRegister[], isEdit: boolean): void => {
    const registers = layerRegisters(earlier.registers, later, { registerBytes, isEdit });
    map = { ...map, registers };
  };
  if (loaded && builtIn) layOver(builtIn, loaded.registers, false);
  if (edits.length > 0) layOver(map, edits, true);
  return map;
}

export function isWriteOnly({ access, fields }: MapRegister): boolean {
  if (access !== undefined) return access === 'write-only';
  return fields.length > 0 && fields.every((field) => field.access === 'write-only');
}

/** The registers that the engine may not read unasked. */
export function hazardsOf({ registers }: RegisterMap): NonNullable<ChipSettings['hazards']> {
  // A chip may take commands at the address where it gives its status.
  const readable = new Set(
    registers.filter((each) => each.access && !isWriteOnly(each)).map(({ address }) => address),
  );
  return registers.flatMap((register) => {
    const { address, size, readEffect } = register;
    const givesNothing = isWriteOnly(register) && !readable.has(address);
    const reason = readEffect ?? (givesNothing ? WRITE_ONLY : undefined);
    return reason ? [{ address: hex(address), size, reason: reason.slice(0, 200) }] : [];
  });
}

/** The values that may lie in several registers, which the engine must not split. */
export function wideValuesOf({ registers }: RegisterMap): ValueRef[] {
  return registers
    .filter(({ size }) => size > 1)
    .map(({ address, size, byteOrder }) => ({ address, size, byteOrder }));
}
