// Sorts the differences between two sides into candidates and those that are left out.
import { maskOf, mergeBits } from '../../base/bits';
import { findSpan, type Span } from '../../model/address-ranges';
import type { Candidate, LeftOut } from '../../model/bisect';
import type { Chip } from '../../model/chip';
import { entriesCovering, placeOnChip } from '../../model/map/covering';
import { shortName, type NamedValue } from '../../model/map/lookup';
import type { Field, RegisterMap } from '../../model/map/map';
import { whyNotTemporary } from '../../model/map/write-rules';
import { followsSelector } from '../../model/paging';
import { findReading } from '../../model/register-block';
import { placeValue } from '../../model/value-placement';
import { valuesAt, type RegisterValues, type Sides } from './sides';
import { roleOf, roleOfName, UNLOCK, type RepeatedRegisters, type Role } from './special-registers';

export interface Rules extends RepeatedRegisters {
  chip: Chip;
  map: RegisterMap;
  /** The registers that the user wants left alone. */
  skipped: Span[];
}

type Unit = Omit<NamedValue, 'label'>;

const BY_REQUEST: Role = { reason: 'you asked for that', isNeverWritten: true };

/** Returns the named value that a register is part of, or else that register alone. */
function unitAt({ chip, map }: Rules, address: bigint): Unit {
  const entryAt = (at: bigint): ReturnType<typeof entriesCovering>[number] | undefined =>
    entriesCovering(map, at, placeOnChip(chip))[0];
  const entry = entryAt(address);
  if (!entry) return { ref: { address } };
  const { register, placement } = entry;
  // Entries may overlap. Two candidates must never share a register, or one would undo the other.
  const ownsAll = placement.parts.every((part) => entryAt(part.address)?.register === register);
  if (placement.parts.length === 1) return { ref: { address }, register };
  if (!ownsAll) return { ref: { address }, register: { ...register, fields: [] } };
  const { size, byteOrder = 'big' } = register;
  return { ref: { address: register.address, size, byteOrder }, register };
}

function registersOf(chip: Chip, { ref }: Unit): { address: bigint; shift: bigint }[] {
  return ref.byteOrder ? placeValue(chip, ref).parts : [{ address: ref.address, shift: 0n }];
}

/** Returns the role of the register at an address, if it does something other than hold a setting. */
export function roleAt(rules: Rules, address: bigint): Role | undefined {
  if (findSpan(rules.skipped, address)) return BY_REQUEST;
  const unit = unitAt(rules, address);
  // A register with an ordinary name is no unlock register, however often it is written.
  const isUnlock = !unit.register && rules.unlocks.has(address);
  return roleOf(rules.chip, unit) ?? (isUnlock ? UNLOCK : undefined);
}

/** Whether the search may read a register and write its earlier value back. */
export function canPutBack(rules: Rules, address: bigint): boolean {
  const { chip, map, ports } = rules;
  return (
    !roleAt(rules, address)?.isNeverWritten &&
    !ports.has(address) &&
    !followsSelector(chip.paging, address) &&
    !whyNotTemporary(chip, map, { ref: { address } })
  );
}

/** Returns the mask of a register's fields that are never written, such as one that programs OTP. */
export function forbiddenBits({ chip, map }: Rules, address: bigint): bigint {
  const [entry] = entriesCovering(map, address, placeOnChip(chip));
  const fields =
    entry?.register.fields.filter(({ name }) => roleOfName(name)?.isNeverWritten) ?? [];
  const whole = fields.reduce((mask, field) => mask | maskOf(field), 0n);
  return entry ? BigInt.asUintN(entry.placement.partSize * 8 || 64, whole >> entry.shift) : 0n;
}

function valuesOf(chip: Chip, sides: Sides, unit: Unit): RegisterValues | string {
  const whole = { good: 0n, bad: 0n, held: 0n, size: 0 };
  for (const { address, shift } of registersOf(chip, unit)) {
    const own = valuesAt(sides, address);
    if (typeof own === 'string') return own;
    for (const name of ['good', 'bad', 'held'] as const) whole[name] |= own[name] << shift;
    whole.size += own.size;
  }
  return whole;
}

function whyNotTried(rules: Rules, unit: Unit): string | undefined {
  const { chip, map } = rules;
  if (followsSelector(chip.paging, unit.ref.address)) return 'its page is not known';
  const roles = registersOf(chip, unit).flatMap(({ address }) => roleAt(rules, address) ?? []);
  return roles[0]?.reason ?? whyNotTemporary(chip, map, unit);
}

function whyFieldNotTried({ name, access }: Field): string | undefined {
  return access === 'read-only' ? 'the map says that it is read-only' : roleOfName(name)?.reason;
}

/** Whether both sides give the same value for the whole register. */
function areSame({ good, bad }: Sides, address: bigint): boolean {
  const [one, other] = [good, bad].map(({ registers, knownBits }) =>
    knownBits?.has(address) ? undefined : findReading(registers, address)?.value,
  );
  return one !== undefined && one === other;
}

export function sortDifferences(
  rules: Rules,
  sides: Sides,
): { candidates: Candidate[]; leftOut: LeftOut[] } {
  const candidates: Candidate[] = [];
  const leftOut: LeftOut[] = [];

  function sort(unit: Unit): void {
    const { ref, register } = unit;
    const { address, byteOrder } = ref;
    const name = register && shortName(register.name);
    const leave = (reason: string, what = name): void =>
      void leftOut.push({ address, name: what, reason });
    if (registersOf(rules.chip, unit).some((part) => rules.ports.has(part.address)))
      return leave('it is written many times in a row, as a data port is');
    const values = valuesOf(rules.chip, sides, unit);
    if (typeof values === 'string') return leave(values);
    if (values.good === values.bad) {
      const isOnlyBad = !findReading(sides.good.registers, address);
      return isOnlyBad ? leave('the good side gives no value for it') : undefined;
    }
    const reason = whyNotTried(rules, unit);
    if (reason) return leave(reason);
    let { good, bad } = values;
    for (const field of register?.fields ?? []) {
      const own = whyFieldNotTried(field);
      if (!own) continue;
      if ((good ^ bad) & maskOf(field)) leave(own, `${name!}.${field.name}`);
      good = mergeBits(good, maskOf(field), values.held);
      bad = mergeBits(bad, maskOf(field), values.held);
    }
    const given =
      good === values.good && bad === values.bad
        ? undefined
        : { good: values.good, bad: values.bad };
    if (good !== bad)
      candidates.push({ address, size: values.size, byteOrder, name, good, bad, given });
  }

  const sorted = new Set<bigint>();
  for (const address of sides.addresses) {
    if (areSame(sides, address)) continue;
    const unit = unitAt(rules, address);
    if (!sorted.has(unit.ref.address)) sort(unit);
    sorted.add(unit.ref.address);
  }
  return { candidates, leftOut };
}
