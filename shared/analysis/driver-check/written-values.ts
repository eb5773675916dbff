// Compares the register values that a driver wrote for different values of its controls.

import { bytesToValue, differingBits, valueToBytes } from '../../base/bits';
import { compareBigints } from '../../base/numbers';
import { isOneOf } from '../../model/control-ids';
import type { ControlTrials, RegisterValue, ValueTrial } from '../../model/driver-check';
import type { Location } from '../../model/location';
import { explainTrials } from '../controls/explain';

/** Values closer than this share of a range may rightly be rounded to the same register value. */
const ROUNDING_SHARE = 8n;
/** In a narrower field, a lookup table could look like a wrapped sum by chance. */
const LEAST_WRAPPED_BITS = 6;
const LEAST_WRAPPED_TRIALS = 4;
const MOST_SHIFT = 8;

/** Each register's last value in `writes`. */
export function lastValues(writes: RegisterValue[]): Map<Location, RegisterValue> {
  return new Map(writes.map((write) => [write.address, write]));
}

/** All the values that each register gets in `writes`, in order. */
function valuesByRegister(writes: RegisterValue[]): Map<Location, bigint[]> {
  const values = new Map<Location, bigint[]>();
  for (const { address, value } of writes)
    values.set(address, [...(values.get(address) ?? []), value]);
  return values;
}

/**
 * What the chip holds after each trial, as text to compare. A register keeps its value through a
 * trial that does not write it, and one that is written several times keeps the whole series.
 */
function statesOf(trials: ValueTrial[]): string[] {
  const state = new Map<Location, string>();
  return trials.map(({ writes }) => {
    for (const [address, series] of valuesByRegister(writes)) state.set(address, series.join());
    return [...state].join(' ');
  });
}

export function acceptedTrials({ trials }: ControlTrials): ValueTrial[] {
  return trials.filter(({ refusedWith }) => refusedWith === undefined);
}

/** The bits of each register that change with a control. */
function drivenBits({ trials }: ControlTrials): Map<Location, bigint> {
  const all = valuesByRegister(trials.flatMap(({ writes }) => writes));
  return new Map([...all].map(([address, values]) => [address, differingBits(values)]));
}

/** Whether the driver computes some bits from this control and one of `others` together. */
function isCombined(tried: ControlTrials, others: ControlTrials[]): boolean {
  const own = drivenBits(tried);
  return others.some(
    (other) =>
      other !== tried &&
      [...drivenBits(other)].some(([address, bits]) => bits & (own.get(address) ?? 0n)),
  );
}

/**
 * Finds two clearly different values of a control that leave the registers the same. A control that is
 * combined with another, as a colour balance with a gain, may rightly level off at the limit of their sum.
 */
export function findCollision(
  tried: ControlTrials,
  others: ControlTrials[],
): [ValueTrial, ValueTrial] | undefined {
  const { minimum, maximum, menu } = tried.control;
  const accepted = acceptedTrials(tried);
  const states = statesOf(accepted);
  const rising = accepted
    .map((trial, at) => ({ trial, state: states[at] }))
    .sort((a, b) => compareBigints(a.trial.value, b.trial.value));
  // A hue is an angle, so the two ends of its range may be the same.
  if (isOneOf(tried.control, 'HUE')) rising.pop();
  const mayLevelOff = isCombined(tried, others);
  for (const [at, low] of rising.entries()) {
    const high = rising.slice(at + 1).find(({ trial, state }, between, later) => {
      const areApart =
        !!menu || (trial.value - low.trial.value) * ROUNDING_SHARE >= maximum - minimum;
      const isLevel = later.slice(0, between).every((each) => each.state === state);
      return (
        state === low.state &&
        trial.value !== low.trial.value &&
        areApart &&
        !(mayLevelOff && isLevel)
      );
    });
    if (high) return [low.trial, high.trial];
  }
  return undefined;
}

/**
 * Whether a register has overflowed: its `written` values are a linear function of the control's
 * `values`, but only modulo the register's size.
 */
function wraps(values: bigint[], written: bigint[]): boolean {
  const width = differingBits(written).toString(2).length;
  const slopes = Array.from({ length: MOST_SHIFT + 1 }, (_, shift) => 1n << BigInt(shift));
  return (
    width >= LEAST_WRAPPED_BITS &&
    [...slopes, ...slopes.map((slope) => -slope)].some((slope) => {
      const lost = values.map(
        (value, at) => slope * (value - values[0]!) - (written[at]! - written[0]!),
      );
      return (
        lost.some((each) => each !== 0n) && lost.every((each) => BigInt.asUintN(width, each) === 0n)
      );
    })
  );
}

/**
 * Whether a control overflows its register. No two values need collide for that, as when the frame
 * length is the height plus a blanking whose range is the register's own.
 */
export function overflows(tried: ControlTrials): boolean {
  const { name, minimum, type } = tried.control;
  const trials = acceptedTrials(tried);
  // A negative value is rightly written in two's complement.
  if (type !== 'integer' || minimum < 0n || trials.length < LEAST_WRAPPED_TRIALS) return false;
  const { driven } = explainTrials(
    name,
    'trace',
    trials.map(({ value, writes }) => ({ value, registers: lastValues(writes) })),
  );
  // With a second run of registers, the high bits may be there.
  const [only, second] = driven;
  const written = only?.values.filter((value) => value !== undefined) ?? [];
  if (!only || second || written.length < trials.length) return false;
  const values = trials.map(({ value }) => value);
  return [
    written,
    written.map((value) => bytesToValue(valueToBytes(value, only.size, 'big'), 'little')),
  ].some((each) => wraps(values, each));
}

/**
 * The registers that two controls both write, and that change with at least one of them. There are
 * none if each control gives some register a fixed value of its own: that register may select what
 * the others refer to.
 */
export function sharedRegisters(first: ControlTrials, second: ControlTrials): Location[] {
  const writesOf = ({ trials }: ControlTrials): RegisterValue[] =>
    trials.flatMap(({ writes }) => writes);
  const ofSecond = valuesByRegister(writesOf(second));
  const shared = [...valuesByRegister(writesOf(first))].flatMap(([address, own]) => {
    const other = ofSecond.get(address);
    const varies = [own, other].some((values) => new Set(values).size > 1);
    return other ? { address, varies, isSame: own[0] === other[0] } : [];
  });
  if (shared.some(({ varies, isSame }) => !varies && !isSame)) return [];
  return shared.filter(({ varies }) => varies).map(({ address }) => address);
}
