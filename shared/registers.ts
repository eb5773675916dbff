import type { Failure } from './failure';
import { compareBigints, partitionPoint } from './numbers';
import { grouped } from './text';

/** Why a register has no value: its read failed, or it was left alone on purpose. */
export interface Problem extends Failure {
  skipped?: boolean;
}

export type Reading =
  | { address: bigint; size: number; value: bigint; problem?: undefined }
  | { address: bigint; size: number; value?: undefined; problem: Problem };

/** Registers as columns, which cross threads and processes cheaply. */
export interface RegisterBlock {
  addresses: BigUint64Array;
  values: BigUint64Array;
  /** In bytes; 0 is unknown. */
  sizes: Uint8Array;
  /** 0 where the value is good, else a position in `problems`, counted from 1. */
  outcomes: Uint32Array;
  problems: Problem[];
}

export function createBlock(length: number): RegisterBlock {
  return {
    addresses: new BigUint64Array(length),
    values: new BigUint64Array(length),
    sizes: new Uint8Array(length),
    outcomes: new Uint32Array(length),
    problems: [],
  };
}

/** The same memory as 32-bit words, low first, for loops in which a bigint would be too dear. */
export function wordsOf(array: ArrayBufferView): Uint32Array {
  return new Uint32Array(array.buffer, array.byteOffset, array.byteLength / 4);
}

const problemNumbers = new WeakMap<Problem[], Map<string, number>>();

/** Equal problems share an entry, so a block that is polled for days does not grow. */
export function setProblem(block: RegisterBlock, index: number, problem: Problem): void {
  let numbers = problemNumbers.get(block.problems);
  if (!numbers) problemNumbers.set(block.problems, (numbers = new Map<string, number>()));
  const key = `${problem.skipped ? 'skipped' : 'failed'} ${problem.errno ?? ''} ${problem.cause}`;
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = block.problems.push(problem)));
  block.outcomes[index] = number;
  block.values[index] = 0n;
}

function problemAt(block: RegisterBlock, index: number): Problem | undefined {
  const outcome = block.outcomes[index];
  return outcome ? block.problems[outcome - 1] : undefined;
}

export function readingAt(block: RegisterBlock, index: number): Reading {
  const address = block.addresses[index]!;
  const size = block.sizes[index]!;
  const problem = problemAt(block, index);
  return problem ? { address, size, problem } : { address, size, value: block.values[index]! };
}

export function* readings(block: RegisterBlock): Generator<Reading> {
  for (let index = 0; index < block.addresses.length; index++) yield readingAt(block, index);
}

export function blockOf(list: readonly Reading[]): RegisterBlock {
  const block = createBlock(list.length);
  list.forEach((reading, index) => {
    block.addresses[index] = reading.address;
    block.sizes[index] = reading.size;
    if (reading.problem) setProblem(block, index, reading.problem);
    else block.values[index] = reading.value;
  });
  return block;
}

export function sortReadings(list: Reading[]): Reading[] {
  return list.sort((a, b) => compareBigints(a.address, b.address));
}

/** The first index whose address is not below `address`, in a block in address order. */
export function lowerBound(block: RegisterBlock, address: bigint): number {
  return partitionPoint(block.addresses.length, (index) => block.addresses[index]! >= address);
}

export function findReading(block: RegisterBlock, address: bigint): Reading | undefined {
  const index = lowerBound(block, address);
  return block.addresses[index] === address ? readingAt(block, index) : undefined;
}

export interface Tally {
  read: number;
  failed: number;
  skipped: number;
}

export function tally(blocks: readonly RegisterBlock[]): Tally {
  const total: Tally = { read: 0, failed: 0, skipped: 0 };
  for (const block of blocks) {
    if (block.problems.length === 0) {
      total.read += block.outcomes.length;
      continue;
    }
    for (const outcome of block.outcomes) {
      if (outcome === 0) total.read++;
      else if (block.problems[outcome - 1]?.skipped) total.skipped++;
      else total.failed++;
    }
  }
  return total;
}

export function describeTally({ read, failed, skipped }: Tally): string {
  return Object.entries({ read, failed, skipped })
    .filter(([state, amount]) => amount > 0 || state === 'read')
    .map(([state, amount]) => `${grouped(amount)} ${state}`)
    .join(', ');
}

/** The width of a chip's registers, and the distance between them. */
export interface Unit {
  size: number;
  step: number;
}

/** A file does not record the step, so take the largest usual one that fits every address. */
export function inferUnit({ addresses, sizes }: RegisterBlock): Unit {
  const size = sizes.find((each) => each > 0) ?? 0;
  const first = addresses[0] ?? 0n;
  const fits = (step: bigint): boolean =>
    addresses.every((address) => (address - first) % step === 0n);
  const isDense = (step: bigint): boolean =>
    addresses.some((address, index) => addresses[index + 1] === address + step);
  const step = [8, 4, 2].find(
    (each) => size !== 1 && fits(BigInt(each)) && (each === size || isDense(BigInt(each))),
  );
  return { size, step: step ?? 1 };
}
