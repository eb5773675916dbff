import { firstWord } from '../model/find-chip';
import { layerRegisters } from '../model/map/layers';
import type { MapRegister, RegisterMap } from '../model/map/map';
import { builtInMap } from './library';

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
