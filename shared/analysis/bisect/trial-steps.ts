// Builds the writes of one trial.
import { maskOf, mergeBits } from '../../base/bits';
import { refOfCandidate, writeOfCandidate, type BisectPlan, type BitSet } from '../../model/bisect';
import type { Chip } from '../../model/chip';
import { isWrite, type ChipStep } from '../../model/chip-step';
import type { NamedValue } from '../../model/map/lookup';
import type { RegisterMap } from '../../model/map/map';
import { whyNotTemporary } from '../../model/map/write-rules';
import { addressesOf, placeValue, splitAmong, type ValueRef } from '../../model/value-placement';
import { masksOf } from './bit-sets';
import { standbyBit } from './special-registers';

/**
 * Puts the bad side's bits into a sequence, each into the last write that sets it. So earlier
 * writes, delays, resets and group holds keep their place. `unfixed` has each candidate's bad bits.
 */
function withBadBits(chip: Chip, plan: BisectPlan, unfixed: bigint[]): ChipStep[] {
  const { candidates, sequence = [] } = plan;
  const left = new Map<bigint, { bits: bigint; bad: bigint }>();
  candidates.forEach((candidate, index) => {
    const placement = placeValue(chip, refOfCandidate(candidate));
    const bads = new Map(splitAmong(placement, candidate.bad));
    for (const [address, bits] of splitAmong(placement, unfixed[index]!))
      left.set(address, { bits, bad: bads.get(address)! });
  });
  const changed = [...sequence].reverse().map((step) => {
    if (!isWrite(step)) return step;
    let { value } = step;
    for (const { address, shift } of placeValue(chip, step).parts) {
      const register = left.get(address);
      if (!register) continue;
      const bits = register.bits & ((step.mask ?? -1n) >> shift);
      value = mergeBits(value, bits << shift, register.bad << shift);
      register.bits &= ~bits;
    }
    return { ...step, value };
  });
  return changed.reverse();
}

/** Returns, by register, the mask of the bits that some step writes. */
function bitsWritten(chip: Chip, steps: readonly ChipStep[]): Map<bigint, bigint> {
  const written = new Map<bigint, bigint>();
  for (const step of steps.filter(isWrite))
    for (const [address, bits] of splitAmong(placeValue(chip, step), step.mask ?? -1n))
      written.set(address, bits | (written.get(address) ?? 0n));
  return written;
}

/** Returns the steps that give the `fixed` bits the good side's value, and the others the bad's. */
export function trialSteps(chip: Chip, plan: BisectPlan, fixed: BitSet): ChipStep[] {
  const { candidates, sequence } = plan;
  const masks = masksOf(candidates, fixed);
  const writes = candidates.map((each, index) => writeOfCandidate(each, each.bad ^ masks[index]!));
  if (!sequence) return writes;
  const unfixed = candidates.map(({ good, bad }, index) => good ^ bad ^ masks[index]!);
  const written = bitsWritten(chip, sequence);
  // Bits that only the bad side's sequence writes have no place in the good one, so they follow it.
  const extra = writes.filter((write, index) => {
    const { good, bad } = candidates[index]!;
    return splitAmong(placeValue(chip, write), good ^ bad).some(
      ([address, bits]) => (bits & ~(written.get(address) ?? 0n)) !== 0n,
    );
  });
  return [...withBadBits(chip, plan, unfixed), ...extra];
}

/** Returns the chip's standby bit, unless its register is a candidate or cannot be put back. */
export function standbyFor(chip: Chip, map: RegisterMap, plan: BisectPlan): NamedValue | undefined {
  const standby = standbyBit(map);
  if (!standby || whyNotTemporary(chip, map, standby)) return undefined;
  const tried = plan.candidates.flatMap((each) => addressesOf(chip, refOfCandidate(each)));
  return addressesOf(chip, standby.ref).some((address) => tried.includes(address))
    ? undefined
    : standby;
}

/**
 * Puts steps between a write that enters standby and one that leaves it, since a sensor takes some
 * settings only then. `streaming` is the value of the standby bit's register during a stream.
 */
export function throughStandby(
  steps: ChipStep[],
  standby: ValueRef,
  streaming: bigint,
): ChipStep[] {
  const { bits, ...register } = standby;
  return [
    { ...register, value: streaming ^ maskOf(bits!) },
    ...steps,
    { ...register, value: streaming },
  ];
}
