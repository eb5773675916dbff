import { attempt, refusal, type Failure } from '@shared/failure';
import { rangeAt } from '@shared/layout';
import { MAX_REGISTERS } from '@shared/limits';
import type { RegisterRange } from '@shared/profiles/profile';
import { countRegisters, findSpan } from '@shared/ranges';
import {
  createBlock,
  lowerBound,
  readings,
  setProblem,
  type Reading,
  type RegisterBlock,
} from '@shared/registers';
import { count } from '@shared/text';
import type { Placement } from '@shared/values';
import type { Catalog } from './catalog';
import type { Target } from './targets';

/** Hardware calls block, so between slices is when a write or a cancel gets its turn. */
const SLICE_MS = 8;
/** How far ahead to look for a skipped register. Looking to the end each time would be quadratic. */
const LONGEST_RUN = 2048;

const REPLANNED: Failure = {
  cause: "The chip's route or settings changed during the read",
  errno: 'ESTALE',
  cure: 'Read it again.',
};

/** Checked addresses of one chip, and room for their values. */
export interface ReadPlan {
  chipKey: string;
  signature: string;
  block: RegisterBlock;
  /** 1 for each register that is still to be read. */
  due: Uint8Array;
}

function emptyPlan({ chip, signature }: Target, length: number): ReadPlan {
  return {
    chipKey: chip.key,
    signature,
    block: createBlock(length),
    due: new Uint8Array(length).fill(1),
  };
}

function skip({ block, due }: ReadPlan, index: number, reason: string): void {
  due[index] = 0;
  setProblem(block, index, { skipped: true, cause: reason });
}

export function checkCount(ranges: readonly RegisterRange[]): number {
  const total = countRegisters(ranges);
  if (total <= MAX_REGISTERS) return total;
  throw refusal(
    `That is more than ${count(MAX_REGISTERS, 'register')}, the most to be read at once`,
    'Give a smaller range.',
  );
}

/** Plans ranges that `resolveSpans` has checked and sorted. */
export function planRanges(target: Target, ranges: RegisterRange[], readHazards = false): ReadPlan {
  const plan = emptyPlan(target, countRegisters(ranges));
  const { addresses, sizes } = plan.block;
  let index = 0;
  for (const range of ranges) {
    const end = index + countRegisters([range]);
    const step = BigInt(range.step);
    sizes.fill(range.size, index, end);
    for (let address = range.first; index < end; address += step) addresses[index++] = address;
  }
  for (const { first, last, reason } of readHazards ? [] : target.chip.layout.readHazards) {
    for (let at = lowerBound(plan.block, first); at < index && addresses[at]! <= last; at++) {
      skip(plan, at, reason);
    }
  }
  return plan;
}

export function planAddresses(target: Target, addresses: bigint[], readHazards = false): ReadPlan {
  const { layout } = target.chip;
  const plan = emptyPlan(target, addresses.length);
  addresses.forEach((address, index) => {
    plan.block.addresses[index] = address;
    plan.block.sizes[index] = rangeAt(layout.reach, address).size;
    const hazard = readHazards ? undefined : findSpan(layout.readHazards, address);
    if (hazard) skip(plan, index, hazard.reason);
  });
  return plan;
}

function failDue({ block, due }: ReadPlan, from: number, to: number, failure: Failure): number {
  for (let index = from; index < to; index++) {
    if (due[index]) setProblem(block, index, failure);
  }
  return to;
}

/** Reads due registers from `from` for a few milliseconds, and returns where it got to. */
export function readSlice(catalog: Catalog, plan: ReadPlan, from: number): number {
  const { block, due } = plan;
  let next = due.indexOf(1, from);
  if (next === -1) return due.length;
  const found = attempt(() => catalog.confirmedTarget(plan.chipKey, 'readable'));
  if (!found.ok) return failDue(plan, from, due.length, found.failure);
  if (found.value.signature !== plan.signature) return failDue(plan, from, due.length, REPLANNED);

  const { port } = found.value;
  const deadline = Math.min(performance.now() + SLICE_MS, catalog.nextSampleAt);
  do {
    const run = due.subarray(next, next + LONGEST_RUN);
    const gap = run.indexOf(0);
    const stopped = port.read(block, next, next + (gap === -1 ? run.length : gap), deadline);
    next = due.indexOf(1, stopped);
    if (next === -1) next = due.length;
  } while (next < due.length && performance.now() < deadline);

  catalog.notePower(found.value);
  // If the chip lost its index meanwhile, these values may be another chip's.
  const stillThere = attempt(() => port.confirmIdentity());
  return stillThere.ok ? next : failDue(plan, from, next, stillThere.failure);
}

export function readAll(catalog: Catalog, plan: ReadPlan): void {
  for (let next = 0; next < plan.due.length;) next = readSlice(catalog, plan, next);
}

export function readParts(
  catalog: Catalog,
  key: string,
  { parts }: Placement,
  readHazards = false,
): Reading[] {
  const plan = planAddresses(
    catalog.target(key),
    parts.map(({ address }) => address),
    readHazards,
  );
  readAll(catalog, plan);
  return [...readings(plan.block)];
}
