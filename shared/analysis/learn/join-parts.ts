import { inRuns } from '../../base/runs';
import type { MapRegister } from '../../model/map/map';

/** Name suffixes for the bytes of a multi-byte value, from most to least significant. */
const SUFFIXES = ['HH', 'H|HI|HIGH|MSB', 'M|MED|MID', 'L|LO|LOW|LSB'];
const PART = new RegExp(`^(.+?)(?:_REG)?_(${SUFFIXES.join('|')})(?:_REG)?$`);

function partOf({ name }: MapRegister): { stem: string; rank: number } | undefined {
  const [, stem, suffix] = PART.exec(name) ?? [];
  const rank = SUFFIXES.findIndex((words) => words.split('|').includes(suffix ?? ''));
  return stem === undefined ? undefined : { stem, rank };
}

/** Returns a name without the suffix that says which byte of a value it is. */
export function stemOf(name: string): string {
  return PART.exec(name)?.[1] ?? name;
}

function isNextPart(before: MapRegister, register: MapRegister): boolean {
  const [a, b] = [partOf(before), partOf(register)];
  const isSameValue = a !== undefined && a.stem === b?.stem && a.rank !== b.rank;
  return isSameValue && register.address === before.address + 1n;
}

/** Merges byte registers at adjacent addresses, such as NAME_H and NAME_L, into one value. */
export function joinParts(registers: readonly MapRegister[]): MapRegister[] {
  return inRuns(registers, isNextPart).map((parts) => {
    const [first, second] = parts;
    if (!second) return first;
    const { stem, rank } = partOf(first)!;
    const byteOrder = rank > partOf(second)!.rank ? 'little' : undefined;
    return { name: stem, address: first.address, size: parts.length, byteOrder, fields: [] };
  });
}
