import { partitionPoint } from '../base/numbers';
import { formatLocation } from './location';
import { MAY_BE_TORN, type Problem, type Reading } from './reading';

/**
 * Register readings in parallel typed arrays, which are cheap to send between threads and
 * processes.
 */
export interface RegisterBlock {
  addresses: BigUint64Array;
  values: BigUint64Array;
  /** Each register's width in bytes, or 0 if unknown. */
  sizes: Uint8Array;
  /** For each register, 0 if its value is valid, or else a 1-based index into `problems`. */
  outcomes: Uint32Array;
  problems: Problem[];
  /**
   * 1 for each register of a value that may be torn: its registers were read in separate messages
   * and only once, so the value may have changed between them.
   */
  torn?: Uint8Array;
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

/**
 * Views an array's memory as 32-bit words, low word first, for loops where bigints are too slow.
 */
export function wordsOf(array: ArrayBufferView): Uint32Array {
  return new Uint32Array(array.buffer, array.byteOffset, array.byteLength / 4);
}

const problemNumbers = new WeakMap<Problem[], Map<string, number>>();

/**
 * Records why a register has no value. Equal problems share one entry, so that a block that is
 * polled for days does not grow.
 */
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
  if (problem) return { address, size, problem };
  const value = block.values[index]!;
  return block.torn?.[index] ? { address, size, value, torn: true } : { address, size, value };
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
    if (reading.torn) (block.torn ??= new Uint8Array(list.length))[index] = 1;
  });
  return block;
}

/** Returns the first index whose address is at least `address`. The block must be sorted. */
export function lowerBound(block: RegisterBlock, address: bigint): number {
  return partitionPoint(block.addresses.length, (index) => block.addresses[index]! >= address);
}

export function findReading(block: RegisterBlock, address: bigint): Reading | undefined {
  const index = lowerBound(block, address);
  return block.addresses[index] === address ? readingAt(block, index) : undefined;
}

export function tornWarnings({ addresses, torn }: RegisterBlock, addressBytes?: number): string[] {
  if (!torn) return [];
  const parts = [...addresses]
    .filter((_, index) => torn[index])
    .map((address) => formatLocation(address, addressBytes));
  return [`A value in ${parts.join(', ')} ${MAY_BE_TORN}.`];
}
