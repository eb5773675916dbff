import type { Outcomes, Step } from './steps';

/** An operation as data: the steps that perform it, and a function that decodes their outcomes. */
export interface Transaction<T> {
  steps: Step[];
  /**
   * Decodes the outcomes. `at` is the index of this transaction's first step within the call list.
   */
  decode(outcomes: Outcomes, at: number): T;
}

/**
 * A transaction that was added to a `CallListBuilder`. `base` is the index of the list's first step
 * within the call list.
 */
export interface Part<T> {
  hasRun(outcomes: Outcomes, base?: number): boolean;
  decode(outcomes: Outcomes, base?: number): T;
}

/** Step flags to add to the first step, the last step or all steps of a transaction. */
interface Flags {
  first?: number;
  last?: number;
  all?: number;
}

/** The approximate size of one system call as sent to a remote board, without its ioctl struct. */
const STEP_BYTES = 40;

/**
 * Joins transactions into a longer one. `add` modifies the flags of the steps, so transactions must
 * not share step objects.
 */
export class CallListBuilder {
  readonly steps: Step[] = [];
  bytes = 0;

  add<T>(transaction: Transaction<T>, { first = 0, last = 0, all = 0 }: Flags = {}): Part<T> {
    const start = this.steps.length;
    const { length } = transaction.steps;
    transaction.steps.forEach((step, index) => {
      const added = all | (index === 0 ? first : 0) | (index === length - 1 ? last : 0);
      step.flags = (step.flags ?? 0) | added;
      const hasStruct = 'argument' in step && typeof step.argument !== 'number';
      this.bytes += STEP_BYTES + (hasStruct ? (step.argument as Buffer).length : 0);
      this.steps.push(step);
    });
    return {
      hasRun: (outcomes, base = 0) => outcomes.result(base + start) !== undefined,
      decode: (outcomes, base = 0) => transaction.decode(outcomes, base + start),
    };
  }
}

/**
 * A transaction that always fails, for an access that is known to be impossible. The failure ends
 * the call list like any other.
 */
export function failing<T>(failure: T): Transaction<T> {
  return { steps: [{ op: 'fail' }], decode: () => failure };
}

/** Wraps a transaction so that its decoded result is passed through `convert`. */
export function decodedAs<T, U>(
  transaction: Transaction<T>,
  convert: (decoded: T) => U,
): Transaction<U> {
  return {
    steps: transaction.steps,
    decode: (outcomes, at) => convert(transaction.decode(outcomes, at)),
  };
}
