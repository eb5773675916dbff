// Integers that are known only in part. Each unknown bit remembers where it came from, so shifts
// and masks show which bit of a value goes to which bit of a register.
import { BINARY } from '../c/integers';

/** An unknown number. Its `tags` say what it was computed from, such as a control's value. */
export interface Origin {
  tags: ReadonlySet<string>;
  /** Set if the number is a byte that was read from the chip: the `byte`th at this address. */
  register?: { address: bigint; byte: number };
}

export interface UnknownBit {
  origin: Origin;
  /** The bit's position in that number. */
  at: number;
}

export type Bit = 0 | 1 | UnknownBit;

/** A known number, or the 32 bits of a partly unknown one, lowest first. */
export type Int = bigint | Bit[];

const WIDTH = 32;
const REMEMBERED_RESULTS = 16;

function fromBits(bitAt: (at: number) => Bit): Int {
  const bits = Array.from({ length: WIDTH }, (_, at) => bitAt(at));
  if (bits.some(isUnknown)) return bits;
  return BigInt(bits.reduce<number>((sum, bit, at) => sum + (bit as number) * 2 ** at, 0));
}

export function isUnknown(bit: Bit): bit is UnknownBit {
  return typeof bit === 'object';
}

export function bitsOf(value: Int): Bit[] {
  if (typeof value !== 'bigint') return value;
  const word = Number(BigInt.asUintN(WIDTH, value));
  return Array.from({ length: WIDTH }, (_, at) => ((word >>> at) & 1) as Bit);
}

export function unknownFrom(origin: Origin, width = WIDTH): Int {
  return fromBits((at) => (at < width ? { origin, at } : 0));
}

export function tagsOf(...values: Int[]): Set<string> {
  const bits = values.flatMap((value) =>
    typeof value === 'bigint' ? [] : value.filter(isUnknown),
  );
  return new Set([...new Set(bits.map(({ origin }) => origin))].flatMap(({ tags }) => [...tags]));
}

/** Returns a new unknown number that was computed from `inputs`. */
export function computedFrom(...inputs: Int[]): Int {
  return unknownFrom({ tags: tagsOf(...inputs) });
}

function isSameBit(a: Bit, b: Bit): boolean {
  return a === b || (isUnknown(a) && isUnknown(b) && a.origin === b.origin && a.at === b.at);
}

export function isSameInt(a: Int, b: Int): boolean {
  if (typeof a === 'bigint' || typeof b === 'bigint') return a === b;
  return a.every((bit, at) => isSameBit(bit, b[at]!));
}

/** Shifts left, or right if `by` is negative. */
function shifted(value: Int, by: number): Int {
  return typeof value === 'bigint' ? value << BigInt(by) : fromBits((at) => value[at - by] ?? 0);
}

export function truncated(value: Int, bytes: number, isSigned = false): Int {
  if (typeof value === 'bigint')
    return isSigned ? BigInt.asIntN(bytes * 8, value) : BigInt.asUintN(bytes * 8, value);
  return bytes >= WIDTH / 8 ? value : fromBits((at) => (at < bytes * 8 ? value[at]! : 0));
}

/** Splits a value into bytes, the lowest first. */
export function bytesOf(value: Int, length: number): Int[] {
  return Array.from({ length }, (_, index) => truncated(shifted(value, -8 * index), 1));
}

/** The inverse of `bytesOf`. */
export function fromBytes(bytes: Int[]): Int {
  return bytes.reduce((sum, byte, index) => calculate('|', sum, shifted(byte, 8 * index)), 0n);
}

/** Each returns the result for two bits, or undefined if it is neither of them nor a constant. */
const BITWISE: Record<string, ((a: Bit, b: Bit) => Bit | undefined) | undefined> = {
  '&': (a, b) => (a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : undefined),
  '|': (a, b) => (a === 1 || b === 1 ? 1 : a === 0 ? b : b === 0 ? a : undefined),
  '^': (a, b) => (a === 0 ? b : b === 0 ? a : undefined),
};

/** Returns the shift that a multiplication, division or shift by this constant amounts to. */
function shiftOf(operator: string, by: Int): number | undefined {
  if (typeof by !== 'bigint' || by < 0n) return undefined;
  const direction = ['<<', '*'].includes(operator) ? 1 : -1;
  if (operator === '<<' || operator === '>>') return direction * Math.min(Number(by), WIDTH);
  const power = Math.log2(Number(by));
  return '*/'.includes(operator) && Number.isInteger(power) ? direction * power : undefined;
}

const results = new WeakMap<Origin, { operator: string; operands: Bit[]; origin: Origin }[]>();

/**
 * Returns the origin of an operation's result. The same operation on the same operands gives the
 * same one, since a driver often computes a sum once for each of its bytes.
 */
function originOf(operator: string, left: Bit[], right: Bit[]): Origin {
  const operands = [...left, ...right];
  const { origin: key } = operands.find(isUnknown)!;
  const known = results.get(key) ?? [];
  const same = known.find(
    (each) => each.operator === operator && isSameInt(each.operands, operands),
  );
  if (same) return same.origin;
  const origin = { tags: tagsOf(left, right) };
  results.set(key, [{ operator, operands, origin }, ...known.slice(0, REMEMBERED_RESULTS)]);
  return origin;
}

export function calculate(operator: string, left: Int, right: Int): Int {
  if (typeof left === 'bigint' && typeof right === 'bigint') {
    const [a, b] = [left, right].map((value) => ({
      value: BigInt.asIntN(64, value),
      isLong: true,
    }));
    return BINARY.get(operator)?.[1](a!, b!)?.value ?? computedFrom();
  }
  const shift = shiftOf(operator, right);
  if (shift !== undefined) return shifted(left, shift);
  const [a, b] = [bitsOf(left), bitsOf(right)];
  if (operator === '%' && shiftOf('/', right) !== undefined)
    return calculate('&', left, (right as bigint) - 1n);
  // A value without its sign bit, such as a byte that was read, is no error code.
  if (right === 0n && a.at(-1) === 0 && ['<', '>='].includes(operator))
    return BigInt(operator === '>=');
  const hasNoCarry = operator === '+' && a.every((bit, at) => bit === 0 || b[at] === 0);
  const bitwise = BITWISE[hasNoCarry ? '|' : operator];
  const origin = originOf(operator, a, b);
  const keepsEqual = operator === '&' || operator === '|';
  return fromBits((at) =>
    keepsEqual && isSameBit(a[at]!, b[at]!)
      ? a[at]!
      : (bitwise?.(a[at]!, b[at]!) ?? { origin, at }),
  );
}
