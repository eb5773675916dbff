import { fitsBits, mergeBits } from '../base/bits';
import { refusal } from '../base/failure';
import { MAX_REGISTERS } from '../base/limits';
import { hex } from '../base/numbers';
import { count } from '../base/text';
import { sortReadings, type Problem, type Reading } from './reading';
import { blockOf, lowerBound, setProblem, type RegisterBlock } from './register-block';
import type { Unit } from './register-unit';
import type { Step, StepList, ValueStep } from './sequence-step';
import type { Snapshot } from './snapshot';
import { BYTE_UNIT, splitValue } from './split-value';

export interface FinalValues {
  registers: RegisterBlock;
  /**
   * For each partly written register, by address: the mask of the bits written. The other bits are
   * 0 in `registers`.
   */
  knownBits: Map<bigint, bigint>;
}

const MISFIT: Problem = { skipped: true, cause: 'the value does not fill whole registers' };

class Registers {
  readonly latest = new Map<bigint, Reading>();
  readonly knownBits = new Map<bigint, bigint>();

  fail(address: bigint, problem: Problem): void {
    this.latest.set(address, { address, size: 0, problem });
    this.knownBits.delete(address);
  }

  write({ address, value, mask }: ValueStep, size: number): void {
    const earlier = this.latest.get(address)?.value;
    const merged = mask === undefined ? value : mergeBits(earlier ?? 0n, mask, value);
    const fits = fitsBits(merged, size * 8);
    this.latest.set(address, { address, size: fits ? size : 0, value: merged });

    const knownBefore = earlier === undefined ? 0n : this.knownBits.get(address);
    const known = mask === undefined || knownBefore === undefined ? undefined : knownBefore | mask;
    const isWhole = known === undefined || (size > 0 && known === (1n << BigInt(size * 8)) - 1n);
    if (isWhole) this.knownBits.delete(address);
    else this.knownBits.set(address, known);
  }

  place(step: ValueStep, chipUnit: Unit | undefined): void {
    const parts = inRegisters(step, chipUnit);
    if (!parts) return this.fail(step.address, MISFIT);
    for (const part of parts) this.write(part, part.size ?? 0);
  }
}

/**
 * Splits a value into one step for each register that it changes. Returns undefined if the value
 * ends in the middle of a register.
 */
export function inRegisters(step: ValueStep, chipUnit: Unit | undefined): ValueStep[] | undefined {
  const unit = chipUnit?.size ? chipUnit : step.spread && BYTE_UNIT;
  if (!unit) return [step];
  return (step.size ?? 0) <= unit.size ? [{ ...step, size: unit.size }] : splitValue(step, unit);
}

/**
 * Returns the value that the steps leave in each register, in address order. `unitAt` supplies the
 * chip's register width and step at an address.
 */
export function finalValues(
  steps: readonly Step[],
  unitAt?: (address: bigint) => Unit | undefined,
): FinalValues {
  const registers = new Registers();
  for (const step of steps) {
    if (step.kind === 'gap') registers.fail(step.address, step.problem);
    if (step.kind === 'value') registers.place(step, unitAt?.(step.address));
    if (registers.latest.size > MAX_REGISTERS) {
      throw refusal(`The values cover more than ${count(MAX_REGISTERS, 'register')}`);
    }
  }
  const list = sortReadings([...registers.latest.values()]);
  return { registers: blockOf(list), knownBits: registers.knownBits };
}

/**
 * Converts a dump or sequence to a snapshot of its final values, for browsing. A register that is
 * only partly written is marked as skipped, since its whole value is unknown.
 */
export function snapshotOf(list: StepList, fallbackName: string): Snapshot {
  const { registers, knownBits } = finalValues(list.steps);
  for (const [address, mask] of knownBits) {
    const index = lowerBound(registers, address);
    const value = hex(registers.values[index]!);
    const cause = `only the bits in ${hex(mask)} are written, as ${value}`;
    setProblem(registers, index, { skipped: true, cause });
  }
  return { source: {}, chips: [{ name: list.name ?? fallbackName, registers }] };
}
