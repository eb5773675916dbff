import {
  addTo,
  addValues,
  isOneBit,
  maskOf,
  rangeOf,
  toField,
  WHOLE,
  type FoundField,
} from './found-field';
import { isMask, maskFields } from './mask-fields';
import type { Member } from './members';
import { namesLimit, sharedWords } from './names';

function commonStart(members: Member[]): string[] {
  const { label } = members[0]!;
  const length = members.reduce(
    (least, member) => Math.min(least, sharedWords(label, member.label), member.label.length - 1),
    label.length,
  );
  return label.slice(0, length);
}

/** Choices such as `(0 << 4)` and `(2 << 4)` show where a field starts, but not where it ends. */
function shiftedFields(members: Member[]): FoundField[] {
  const byShift = new Map<number, Member[]>();
  for (const member of members) {
    const shift = /^\(?\s*\w+\s*<<\s*(\d\d?)\s*\)?$/.exec(member.define.body)?.[1];
    if (shift !== undefined) addTo(byShift, Number(shift), member);
  }
  return [...byShift].flatMap(([lsb, list]) => {
    const bits = list.reduce((all, { value }) => all | value, 0n);
    if (list.length < 2 || bits === 0n) return [];
    const start = commonStart(list);
    const msb = bits.toString(2).length - 1;
    const name = start.join('_') || (msb === lsb ? `BIT_${lsb}` : `BITS_${msb}_${lsb}`);
    const description = 'As wide as its named values need';
    const found: FoundField = { field: { name, description, msb, lsb }, sources: [] };
    addValues(found, list, start.length);
    return [found];
  });
}

/** Small plain numbers that are not all single bits are choices for the register as a whole. */
function wholeField(members: Member[], size: number): FoundField | undefined {
  const values = new Set(members.map(({ value }) => value));
  if (values.size < 2 || values.size < members.length || [...values].every(isOneBit))
    return undefined;
  const isChoice = ({ value, shape }: Member): boolean =>
    shape !== 'bits' && value <= BigInt(members.length * 2);
  if (!members.every(isChoice) || !(values.has(0n) || values.has(1n))) return undefined;
  const found: FoundField = { field: { name: WHOLE, msb: size * 8 - 1, lsb: 0 }, sources: [] };
  addValues(found, members, commonStart(members).length);
  return found;
}

/** A plain 0x04 is a bit only if no other number of the register includes it. */
function flagFields(members: Member[], masks: Member[]): FoundField[] {
  const plain = [...members, ...masks].filter(
    ({ value, shape }) => shape === 'hex' && !isOneBit(value),
  );
  const mixed = plain.reduce((all, { value }) => all | value, 0n);
  const isFlag = ({ value, shape, label, isCertain }: Member): boolean => {
    if (!isOneBit(value)) return false;
    if (shape === 'bits') return true;
    const mayBePosition = /^(BIT|OFFSET)$/.test(label.at(-1)!) && value < 8n;
    return shape === 'hex' && isCertain && !mayBePosition && (value & mixed) === 0n;
  };
  return members.filter(isFlag).map((flag) => toField(flag, flag.label, rangeOf(flag.value)!));
}

/** Makes fields of a register's macros, surest kind first. No two of them overlap. */
export function findFields(members: Member[], size: number): FoundField[] {
  const fields: FoundField[] = [];
  const used = new Set<Member>();
  let taken = 0n;
  function take(list: FoundField[]): void {
    for (const found of list) {
      if (maskOf(found.field) & taken) continue;
      taken |= maskOf(found.field);
      fields.push(found);
      for (const member of found.sources) used.add(member);
    }
  }
  function isSetting(member: Member): boolean {
    if (used.has(member) || isMask(member) || member.label.length === 0) return false;
    return !namesLimit(member.label) || /^\(?BIT/i.test(member.define.body);
  }

  take(maskFields(members));
  take(shiftedFields(members.filter(isSetting)));
  const whole = wholeField(members.filter(isSetting), size);
  take(whole ? [whole] : flagFields(members.filter(isSetting), members.filter(isMask)));
  return fields;
}
