// Finds the ID that a driver expects. Each comparison of a register with a constant is a candidate.
// It is the ID check only if the function then accepts that value and reports an error for another.
import type { ByteOrder } from '../../base/bits';
import { inRuns } from '../../base/runs';
import { bitsOf, isUnknown } from '../../formats/interpreter/symbolic';
import type { CFunction } from '../../formats/interpreter/syntax';
import type { Behaviour } from './behaviour';
import { Bus, byteKey, lineOf, type Access, type BusSetup, type Comparison } from './bus';
import type { Driver } from './driver';
import type { ValueFormat } from './wire-format';

export interface FoundId {
  address: bigint;
  size: number;
  byteOrder: ByteOrder;
  expected: bigint[];
  mask?: bigint;
  line: number;
  /** The accesses up to the first read of the ID, which show the page that was selected. */
  before: Access[];
}

/** One bit of a register, and its position in the number that the driver compares. */
interface ComparedBit {
  register: { address: bigint; byte: number };
  bit: number;
  position: number;
}

/** Some bits of the chip, and each constant that they are compared with. */
interface Check {
  bits: ComparedBit[];
  constants: bigint[];
  line: number;
}

const ID_WORD =
  /(chip|sensor|model|module|product|dev|device|check|read|get)_?(id|ver)|ident|detect|(?<![a-z])(p?id[hl]?|model|ver|version)(?![a-z])/i;
const SAYS_CHIP_ID = /(chip|sensor|model|product|dev|device)_?id|ident|(?<![a-z])pid/i;
const SAYS_OTHER = /revision|_rev|sub_id|otp|(?<![a-z])mid[hl]?(?![a-z])|manuf/i;
const MOST_VALUES = 16;
const LONGEST_ID = 4;

function checkOf({ left, right, line }: Comparison): Check | undefined {
  const [value, constant] = typeof left === 'bigint' ? [right, left] : [left, right];
  if (typeof value === 'bigint' || typeof constant !== 'bigint') return undefined;
  const wanted = bitsOf(constant);
  const canHold = value.every((bit, at) =>
    isUnknown(bit) ? bit.origin.register : bit === wanted[at],
  );
  const bits = value.flatMap((bit, position) =>
    isUnknown(bit) ? { register: bit.origin.register!, bit: bit.at, position } : [],
  );
  return canHold ? { bits, constants: [constant], line } : undefined;
}

function addressOf({ bits }: Check): bigint {
  return bits[0]!.register.address;
}

function checksIn(driver: Driver, { accesses, comparisons }: Bus): Check[] {
  const checks = new Map<string, Check>();
  for (const check of comparisons.flatMap((each) => checkOf(each) ?? [])) {
    const read = accesses.find(
      ({ kind, address }) => kind === 'read' && address === addressOf(check),
    );
    const lines = [check.line, lineOf(read!)].map((line) => driver.lineText(line));
    if (!ID_WORD.test([driver.functionAt(check.line)?.name, ...lines].join(' '))) continue;
    const key = check.bits
      .map(({ register, bit, position }) => [byteKey(register), bit, position])
      .join();
    const known = checks.get(key) ?? check;
    checks.set(key, {
      ...known,
      constants: [...new Set([...known.constants, ...check.constants])],
    });
  }
  return [...checks.values()];
}

/** The chip's bytes if each check's bits hold the given constant. */
function contentsFor(checks: Check[], constants: bigint[]): Map<string, bigint> {
  const contents = new Map<string, bigint>();
  checks.forEach(({ bits }, at) => {
    for (const { register, bit, position } of bits) {
      const key = byteKey(register);
      const isSet = (constants[at]! >> BigInt(position)) & 1n;
      contents.set(key, (contents.get(key) ?? 0n) | (isSet << BigInt(bit)));
    }
  });
  return contents;
}

/** A number that differs from all of a check's constants in the bits that it compares. */
function otherThan({ bits, constants }: Check): bigint {
  const others = bits.map(({ position }) => constants[0]! ^ (1n << BigInt(position)));
  return others.find((each) => !constants.includes(each)) ?? others[0]!;
}

/** Whether the run with a wrong value is the first to report an error that the other does not. */
function failsFirst(wrong: Bus['failures'], right: Bus['failures']): boolean {
  const own = (failures: Bus['failures'], others: Bus['failures']): number =>
    failures.find(({ line }) => !others.some((other) => other.line === line))?.step ?? Infinity;
  return own(wrong, right) < own(right, wrong);
}

function choicesOf(checks: Check[]): bigint[][] {
  return checks.reduce<bigint[][]>(
    (all, { constants }) =>
      all.flatMap((start) => constants.map((each) => [...start, each])).slice(0, MOST_VALUES),
    [[]],
  );
}

/** Returns each choice of the checks' constants that the function accepts. */
function acceptedBy(
  driver: Driver,
  called: CFunction,
  setup: BusSetup,
  checks: Check[],
): bigint[][] {
  const failuresWith = (constants: bigint[]): Bus['failures'] =>
    new Bus(driver, { ...setup, contents: contentsFor(checks, constants) }).run(called).failures;
  const ofWrongChip = failuresWith(checks.map(otherThan));
  return choicesOf(checks).filter((constants) => failsFirst(ofWrongChip, failuresWith(constants)));
}

/** Joins the checks into one value. Undefined unless their bytes are few and adjacent. */
function idOf(
  checks: Check[],
  accepted: bigint[][],
  format: ValueFormat,
): Omit<FoundId, 'before'> | undefined {
  const offsetOf = ({ register }: ComparedBit): number =>
    (Number(register.address) / format.step) * format.size + register.byte;
  const all = checks
    .flatMap(({ bits }) => bits)
    .sort((a, b) => offsetOf(a) - offsetOf(b) || a.bit - b.bit);
  const first = Math.floor(offsetOf(all[0]!) / format.size) * format.size;
  const size = Math.ceil((offsetOf(all.at(-1)!) + 1 - first) / format.size) * format.size;
  if (size > LONGEST_ID) return undefined;
  const isRising =
    checks.length === 1 &&
    offsetOf(all[0]!) < offsetOf(all.at(-1)!) &&
    all[0]!.position < all.at(-1)!.position;
  const byteOrder = size === format.size ? format.byteOrder : isRising ? 'little' : 'big';
  const place = (bit: ComparedBit): bigint => {
    const byte = offsetOf(bit) - first;
    return 1n << BigInt(8 * (byteOrder === 'little' ? byte : size - 1 - byte) + bit.bit);
  };
  const valueOf = (constants: bigint[]): bigint =>
    checks
      .flatMap(({ bits }, at) =>
        bits.filter(({ position }) => (constants[at]! >> BigInt(position)) & 1n),
      )
      .reduce((value, bit) => value | place(bit), 0n);
  const mask = valueOf(checks.map(() => -1n));
  return {
    address: BigInt((first / format.size) * format.step),
    size,
    byteOrder: size > 1 ? byteOrder : 'big',
    expected: [...new Set(accepted.map(valueOf))],
    mask: mask === (1n << BigInt(8 * size)) - 1n ? undefined : mask,
    line: checks[0]!.line,
  };
}

/** Whether a read goes through a window: its helper first writes an argument to the chip. */
function isIndirect(read: Access, { driver, runs }: Behaviour, checker: CFunction): boolean {
  const helper = driver.functionAt(lineOf(read));
  const { accesses = [] } =
    (helper !== checker && runs.find(({ called }) => called === helper)?.bus) || {};
  const before = accesses.slice(0, accesses.findIndex(({ kind }) => kind === 'read') + 1);
  return before.some(({ kind, data }) => kind === 'write' && data.some(Array.isArray));
}

/** Finds the ID of the chip whose model is `name`. */
export function findChipId(behaviour: Behaviour, name: string): FoundId | undefined {
  const { driver, runs, setup, format } = behaviour;
  const isModelNumber = (value: bigint): boolean =>
    value > 0xffn && name.includes(value.toString(16));
  // A revision or a maker's code is often checked too, at an address of its own.
  const isNear = (a: Check, b: Check): boolean =>
    Math.abs(Number(addressOf(a) - addressOf(b))) <= 2;
  const candidates = runs.flatMap(({ called, bus }) =>
    inRuns(checksIn(driver, bus), isNear).flatMap((checks) => {
      const at = bus.accesses.findIndex(
        ({ kind, address }) => kind === 'read' && address === addressOf(checks[0]),
      );
      const read = bus.accesses[at]!;
      if (isIndirect(read, behaviour, driver.functionAt(checks[0].line)!)) return [];
      const accepted = acceptedBy(driver, called, setup, checks);
      // A driver may only log a wrong ID. The model's own number is then still sure to be the ID.
      const id = idOf(checks, accepted.length > 0 ? accepted : choicesOf(checks), format);
      const expected = id?.expected.filter((value) => accepted.length > 0 || isModelNumber(value));
      if (!id || !expected?.length) return [];
      const words = [id.line, lineOf(read)].map((line) => driver.lineText(line)).join(' ');
      const signs = [
        expected.some(isModelNumber) && 4,
        SAYS_CHIP_ID.test(words) && 2,
        SAYS_OTHER.test(words) && -4,
        id.size > 1 && 1,
        id.mask !== undefined && -1,
      ];
      const score = signs.reduce<number>((sum, sign) => sum + Number(sign), 0);
      return { ...id, expected, before: bus.accesses.slice(0, at), score };
    }),
  );
  return candidates.filter(({ score }) => score >= 0).sort((a, b) => b.score - a.score)[0];
}
