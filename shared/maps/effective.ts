import { firstWord } from '../find-chip';
import type { ChipSettings } from '../model';
import { compareBigints, hex } from '../numbers';
import { builtInMap } from './built-in';
import type { MapRegister, RegisterMap } from './map';

/** Each edited register takes the place of whatever the map had at its address. */
export function withEdits(map: RegisterMap, edits: readonly MapRegister[]): RegisterMap {
  if (edits.length === 0) return map;
  const edited = new Set(edits.map(({ address }) => address));
  const kept = map.registers.filter(({ address }) => !edited.has(address));
  return {
    ...map,
    registers: [...kept, ...edits].sort((a, b) => compareBigints(a.address, b.address)),
  };
}

export const NO_MAP: RegisterMap = { registers: [] };

/** The user's file if there is one, else the built-in map, with the user's edits on top. */
export function effectiveMap(
  chipName: string,
  loaded?: RegisterMap,
  edits: readonly MapRegister[] = [],
): RegisterMap {
  return withEdits(loaded ?? builtInMap(firstWord(chipName)) ?? NO_MAP, edits);
}

/** What the engine must know of a map: the registers that it may not read unasked. */
export function hazardsOf({ registers }: RegisterMap): ChipSettings['hazards'] {
  return registers.flatMap(({ address, size, readEffect }) =>
    readEffect ? [{ address: hex(address), size, reason: readEffect.slice(0, 200) }] : [],
  );
}
