import type { Failure } from '@shared/base/failure';
import { setProblem } from '@shared/model/register-block';
import { CANNOT_TRANSFER } from '../../hardware/system/explain';
import type { Access, Outcome } from '../ports/access';
import type { Port } from '../ports/port';
import { SplitValueRead } from './read-apart';
import type { ReadPlan } from './read-plan';

/** Registers that are read together: a burst, a range read, or the parts of one value. */
export interface Message {
  from: number;
  to: number;
  /** The index just after the last register of the message's first value. */
  valueEnd: number;
  /** One access, or several if a multi-register value is read register by register. */
  accesses: Access[];
  apart?: SplitValueRead;
}

export interface Verdict {
  /** The index of the first register that has no result yet. */
  end: number;
  /**
   * Why to read again. `split`: the message failed, so smaller messages must find out which
   * registers fail. `unsettled`: the value changed while it was read.
   */
  retry?: 'split' | 'unsettled';
}

interface Options {
  /**
   * The reads form one sample of the user's watch list, so all are made, even after one fails or
   * the time budget is used up.
   */
  isSample?: boolean;
  /** The indexes of registers that have been read already, and must be skipped. */
  readAhead?: ReadonlySet<number>;
  /** Called with the result of each transfer. `index` is one of the transfer's registers. */
  record?(index: number, failure: Failure | undefined): void;
}

/** The fewest registers worth reading as one loop of ioctls. Fewer are as fast one by one. */
const SHORTEST_RANGE = 8;

export const NOT_REACHED: Failure = {
  cause: 'An access before it failed, so it was not read',
  errno: 'ECANCELED',
};

/**
 * Splits a read plan into messages, and stores their results. Uses bursts where the chip allows,
 * and never ends a burst in the middle of a multi-register value.
 */
export class Messages {
  /** The end index of the last failed burst read. That burst's values are retried one by one. */
  private failedBurstEnd = 0;
  /** Multi-register values that failed as one message, by the index of their first register. */
  private readonly failedValues = new Set<number>();

  constructor(
    private readonly plan: ReadPlan,
    private readonly options: Options = {},
  ) {}

  /** Returns the index of the first register at or after `from` that still has to be read. */
  nextDue(from: number): number {
    const { due } = this.plan;
    let index = from;
    while (index < due.length && (!due[index] || this.wasReadAhead(index))) index++;
    return index;
  }

  /**
   * Builds messages for about `most` registers from index `start`. With `firstAlone`, the first
   * value is not combined with others in a burst.
   */
  cut(port: Port, start: number, most = Infinity, firstAlone = false): Message[] {
    const messages: Message[] = [];
    let left = most;
    for (let from = this.nextDue(start); from < this.plan.due.length && left > 0;) {
      const isAlone = firstAlone && messages.length === 0;
      const message = this.rangeAt(port, from, left) ?? this.messageAt(port, from, isAlone);
      // A read with side effects runs in a call list of its own. In a shared call list, an earlier
      // failure could cause its result to be discarded and the register to be read again.
      const needsOwnList = !this.options.isSample && this.isRisky(from, message.to);
      if (needsOwnList) return messages.length > 0 ? messages : [message];
      messages.push(message);
      left -= message.to - from;
      from = this.nextDue(message.to);
    }
    return messages;
  }

  /**
   * Stores a message's results in the plan. `outcomes` has one entry for each access that was
   * attempted, and must not be empty.
   */
  take(port: Port, message: Message, outcomes: readonly Outcome[], isRetry = false): Verdict {
    if (message.apart) return this.takeApart(message, message.apart, outcomes, isRetry);
    const { from, to, accesses } = message;
    // `end` is the index at which a loop of register reads stopped. It is unset if the read failed
    // before it began, as when its page could not be selected.
    const { failure, doubt, end = failure ? from : to } = outcomes[0]!;
    const isRange = accesses[0]!.kind === 'range';
    if (end > from) this.options.record?.(end - 1, undefined);
    if (doubt) this.fail(from, end, doubt);
    if (!failure) return { end };
    this.options.record?.(end, failure);
    const failedEnd = isRange ? end + 1 : to;
    this.fail(end, failedEnd, failure);
    const splits = !isRange && this.split(port, message, failure);
    return splits ? { end: from, retry: 'split' } : { end: failedEnd };
  }

  fail(from: number, to: number, failure: Failure): void {
    const { block, due } = this.plan;
    for (let index = from; index < to; index++) {
      if (due[index]) setProblem(block, index, failure);
    }
  }

  /**
   * Arranges for a failed message to be retried in smaller parts. Returns false if it cannot be.
   */
  private split(port: Port, { from, to, valueEnd }: Message, failure: Failure): boolean {
    if (to === from + 1) return false;
    // The I2C adapter refused this length. Its limit is now known, so the retry will be shorter.
    if (
      failure === CANNOT_TRANSFER &&
      port.longestRead(this.plan.block, from, to - from) < to - from
    )
      return true;
    if (to > valueEnd) this.failedBurstEnd = Math.max(this.failedBurstEnd, to);
    else if (this.isRisky(from, to)) return false;
    else this.failedValues.add(from);
    return true;
  }

  private takeApart(
    { from, to }: Message,
    apart: SplitValueRead,
    outcomes: readonly Outcome[],
    isRetry: boolean,
  ): Verdict {
    const firstFailure = outcomes.find(({ failure }) => failure)?.failure;
    apart.indexes.forEach((index, read) => {
      const outcome = outcomes[read];
      const isFirstRead = read < to - from;
      if (outcome) this.options.record?.(index, outcome.failure);
      const problem = outcome ? (outcome.failure ?? outcome.doubt) : isFirstRead && firstFailure;
      if (problem) this.fail(index, index + 1, problem);
      else if (isFirstRead) apart.keep(read);
    });
    if (firstFailure ?? outcomes[0]!.doubt) return { end: to };
    if (outcomes.length < apart.indexes.length) {
      this.fail(from, to, NOT_REACHED);
      return { end: to };
    }
    return { end: to, retry: apart.judge(isRetry) ? 'unsettled' : undefined };
  }

  private messageAt(port: Port, from: number, isAlone: boolean): Message {
    const { plan } = this;
    const { isSample } = this.options;
    let valueEnd = from + 1;
    while (this.isTied(valueEnd)) valueEnd++;
    const reach = from + port.longestRead(plan.block, from, valueEnd - from);
    if (valueEnd > from + 1 && (reach < valueEnd || this.failedValues.has(from))) {
      const apart = new SplitValueRead(plan, from, valueEnd);
      // Each register of the value needs its own result, so a failure does not end the reads until
      // every register has been tried once.
      const accesses = apart.indexes.map((_, read): Access => ({
        kind: 'read',
        block: apart.scratch,
        from: read,
        to: read + 1,
        continues: read > 0 || isSample,
        mayFail: read < valueEnd - from - 1 || isSample,
      }));
      return { from, to: valueEnd, valueEnd, accesses, apart };
    }
    const to = reach > valueEnd && !isAlone ? this.burstEnd(from, valueEnd, reach) : valueEnd;
    const { block } = plan;
    const access: Access = {
      kind: 'read',
      block,
      from,
      to,
      continues: isSample,
      mayFail: isSample,
    };
    return { from, to, valueEnd, accesses: [access] };
  }

  /**
   * Returns one loop of ioctls that reads the registers from index `from`, if enough evenly spaced
   * registers follow that have no read side effects and are not parts of wider values.
   */
  private rangeAt(port: Port, from: number, most: number): Message | undefined {
    if (this.options.isSample) return undefined;
    const { block, due, risky, ties } = this.plan;
    const hasReadAhead = !!this.options.readAhead?.size;
    const isPlain = (index: number): boolean =>
      due[index] === 1 &&
      !risky[index] &&
      !ties[index] &&
      !ties[index + 1] &&
      !(hasReadAhead && this.wasReadAhead(index));
    let to = from;
    while (to < from + SHORTEST_RANGE && isPlain(to)) to++;
    if (to < from + SHORTEST_RANGE) return undefined;
    const reach = from + port.longestRange(block, from, most);
    if (reach < to) return undefined;
    while (to < reach && isPlain(to)) to++;
    return { from, to, valueEnd: from + 1, accesses: [{ kind: 'range', block, from, to }] };
  }

  private wasReadAhead(index: number): boolean {
    return this.options.readAhead?.has(index) === true;
  }

  private isRisky(from: number, to: number): boolean {
    return this.plan.risky.subarray(from, to).includes(1);
  }

  /**
   * Returns the end index of a burst. A register with read side effects is never included with
   * others, since their failure would cause it to be read again.
   */
  private burstEnd(from: number, valueEnd: number, reach: number): number {
    if (from < this.failedBurstEnd || this.isRisky(from, valueEnd)) return valueEnd;
    const { due, risky } = this.plan;
    let end = valueEnd;
    while (end < reach && due[end] && !risky[end] && !this.wasReadAhead(end)) end++;
    while (this.isTied(end)) end--;
    return end;
  }

  /** Whether a register belongs to the same value as the previous one, and both are to be read. */
  private isTied(index: number): boolean {
    const { ties, due } = this.plan;
    return index < ties.length && ties[index] !== 0 && due[index] === 1 && due[index - 1] === 1;
  }
}

/** Pairs messages with their accesses' outcomes. A message that was not attempted gets none. */
export function withOutcomes(
  messages: readonly Message[],
  outcomes: readonly Outcome[],
): [Message, Outcome[]][] {
  let next = 0;
  return messages.map((message) => [
    message,
    outcomes.slice(next, (next += message.accesses.length)),
  ]);
}

export function accessesOf(messages: readonly Message[]): Access[] {
  return messages.flatMap(({ accesses }) => accesses);
}
