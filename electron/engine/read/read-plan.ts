import { refusal, type Failure } from '@shared/base/failure';
import { MAX_REGISTERS } from '@shared/base/limits';
import { compareBigints } from '@shared/base/numbers';
import { count, printable } from '@shared/base/text';
import { rangeAt } from '@shared/model/address-layout';
import { countRegisters, type RegisterRange } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import {
  createBlock,
  lowerBound,
  setProblem,
  type RegisterBlock,
} from '@shared/model/register-block';
import type { Placement } from '@shared/model/value-placement';
import type { Target } from '../devices/target';

/** Whether a register continues the previous register's value, and which part comes first. */
export const Tie = { none: 0, highFirst: 1, lowFirst: 2 } as const;

/** The validated, sorted addresses to read from one chip, with storage for their values. */
export interface ReadPlan {
  chipKey: string;
  signature: string;
  block: RegisterBlock;
  /** 1 for each register that is to be read. */
  due: Uint8Array;
  /** 1 for each register with a read side effect. Its read is never repeated within a pass. */
  risky: Uint8Array;
  /** For each register, a `Tie`: whether it is part of the same value as the previous register. */
  ties: Uint8Array;
  /**
   * The index of the last register that answered and has no read side effect. It is read again to
   * check whether the chip is still alive.
   */
  witness?: number;
  /**
   * How many registers to ask for in the next call list. Adapts to how many the last one completed.
   */
  registersPerList?: number;
}

export interface PlanOptions {
  readHazards?: boolean;
  /** Multi-register values to read consistently, in addition to those in the chip's map. */
  values?: readonly Placement[];
}

function tie({ block, ties }: ReadPlan, { parts }: Placement): void {
  for (let at = 1; at < parts.length; at++) {
    const [before, part] = [parts[at - 1]!, parts[at]!];
    const index = lowerBound(block, part.address);
    const hasBoth =
      block.addresses[index] === part.address && block.addresses[index - 1] === before.address;
    if (hasBoth) ties[index] = before.shift > part.shift ? Tie.highFirst : Tie.lowFirst;
  }
}

function planBlock(target: Target, block: RegisterBlock, options: PlanOptions): ReadPlan {
  const { length } = block.addresses;
  const plan: ReadPlan = {
    chipKey: target.chip.key,
    signature: target.signature,
    block,
    due: new Uint8Array(length).fill(1),
    risky: new Uint8Array(length),
    ties: new Uint8Array(length),
  };
  // Mark the registers with read side effects. Go in reverse, so that the built-in chip library's
  // explanation wins when the user's register map also gives one.
  for (const { first, last, reason } of [...target.chip.layout.readHazards].reverse()) {
    for (let at = lowerBound(block, first); at < length && block.addresses[at]! <= last; at++) {
      plan.risky[at] = 1;
      if (options.readHazards) continue;
      plan.due[at] = 0;
      setProblem(block, at, { skipped: true, cause: reason });
    }
  }
  if (length < 2) return plan;
  for (const value of [...target.spreadValues, ...(options.values ?? [])]) tie(plan, value);
  return plan;
}

export function noSafeRange({ name }: Chip): Failure {
  return {
    cause: `No range is known to be safe to read on ${printable(name)}`,
    cure: 'Give one, such as 0x00-0xff.',
    refused: true,
  };
}

export function checkCount(ranges: readonly RegisterRange[]): number {
  const total = countRegisters(ranges);
  if (total <= MAX_REGISTERS) return total;
  throw refusal(
    `That is more than ${count(MAX_REGISTERS, 'register')}, the most to be read at once`,
    'Give a smaller range.',
  );
}

/** Builds the plan for reading address ranges. `resolveSpans` must have checked and sorted them. */
export function planRanges(
  target: Target,
  ranges: RegisterRange[],
  options: PlanOptions = {},
): ReadPlan {
  const block = createBlock(countRegisters(ranges));
  const { addresses, sizes } = block;
  let index = 0;
  for (const range of ranges) {
    const end = index + countRegisters([range]);
    const step = BigInt(range.step);
    sizes.fill(range.size, index, end);
    for (let address = range.first; index < end; address += step) addresses[index++] = address;
  }
  return planBlock(target, block, options);
}

export function planAddresses(
  target: Target,
  addresses: readonly bigint[],
  options: PlanOptions = {},
): ReadPlan {
  const sorted = [...new Set(addresses)].sort(compareBigints);
  const block = createBlock(sorted.length);
  sorted.forEach((address, index) => {
    block.addresses[index] = address;
    block.sizes[index] = rangeAt(target.chip.layout.reach, address).size;
  });
  return planBlock(target, block, options);
}

/** Plans the reads of complete values. A register that several values share is read once. */
export function planValues(
  target: Target,
  values: readonly Placement[],
  readHazards = false,
): ReadPlan {
  const addresses = values.flatMap(({ parts }) => parts.map(({ address }) => address));
  return planAddresses(target, addresses, { values, readHazards });
}
