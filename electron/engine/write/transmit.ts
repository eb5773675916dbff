// Sends validated values to the chip. Only `Writer` may transmit, after the write guard's checks.
import { toFailure, type Failure } from '@shared/base/failure';
import { splitAmong, type Placement } from '@shared/model/value-placement';
import type { RegisterWrite } from '@shared/model/write-result';
import { CANNOT_TRANSFER } from '../../hardware/system/explain';
import type { Access, Outcome } from '../ports/access';
import type { Port } from '../ports/port';
import type { ReadPass } from '../read/read-pass';

/** The register writes that make up one value. */
export interface ValueWrites {
  whole: RegisterWrite[];
  /** The writes to only those registers of the value that contain a bit to change. */
  touched: RegisterWrite[];
}

interface ValueOutcome {
  made: RegisterWrite[];
  failure?: Failure;
}

/**
 * State kept between a sequence's writes. A sequence may write the page selector itself, and its
 * later writes then go to that page.
 */
export interface SequenceState {
  /** The value that the sequence last wrote to the page selector. */
  selected?: bigint;
}

interface Options {
  /** Send all the values in one message, if the route supports that. */
  together: boolean;
  sequence?: SequenceState;
  /** The read-backs to make right after the writes, in the same call list where they fit. */
  readBacks: ReadPass[];
}

/** One message to the chip. `shares` pairs each value's index with its writes in this message. */
interface Message {
  shares: [value: number, writes: RegisterWrite[]][];
}

/**
 * The most read-backs sent in one call list with the writes. This keeps the call list well within
 * the size that a remote board accepts.
 */
const MOST_READ_BACKS = 8;

export function registersOf(placement: Placement, value: bigint, mask = -1n): RegisterWrite[] {
  const masks = new Map(splitAmong(placement, mask));
  return splitAmong(placement, value)
    .filter(([address]) => masks.get(address) !== 0n)
    .map(([address, share]) => ({ address, size: placement.partSize, value: share }));
}

function writesOf({ shares }: Message): RegisterWrite[] {
  return shares.flatMap(([, writes]) => writes);
}

/** Sends writes in address order, in as few messages as the route allows. Stops at a failure. */
export class Transmission {
  private readonly outcomes: ValueOutcome[] = [];
  private waiting: Message[];

  constructor(
    private readonly port: Port,
    private readonly values: readonly ValueWrites[],
    private readonly options: Options,
  ) {
    this.waiting = this.messagesFor([...values.keys()], options.together);
  }

  /** Returns an outcome for each value that was attempted. Throws only if nothing was written. */
  run(): ValueOutcome[] {
    while (this.waiting.length > 0) {
      try {
        this.runCallList();
      } catch (error) {
        if (this.outcomes.length === 0) throw error;
        this.take(this.waiting[0]!, { failure: toFailure(error) });
      }
    }
    return this.outcomes;
  }

  private messagesFor(indexes: number[], together: boolean): Message[] {
    const message: Message = { shares: indexes.map((index) => [index, this.values[index]!.whole]) };
    const writes = writesOf(message);
    if (together && writes.length > 1 && this.port.canWriteTogether(writes)) return [message];
    return this.smallerThan(indexes);
  }

  private smallerThan(indexes: number[]): Message[] {
    if (indexes.length > 1)
      return indexes.flatMap((index) => this.messagesFor([index], this.options.together));
    const [index] = indexes as [number];
    return this.values[index]!.touched.map((write) => ({ shares: [[index, [write]]] }));
  }

  private runCallList(): void {
    const { port, waiting } = this;
    const { sequence } = this.options;
    // End the call list after a write to the page selector, since later writes depend on its
    // result.
    const selection = waiting.findIndex((each) => port.selectsPage(writesOf(each)[0]!));
    const messages = selection === -1 ? waiting : waiting.slice(0, selection + 1);
    const isLastList = messages.length === waiting.length && selection === -1;
    const readBacks = isLastList ? this.options.readBacks.slice(0, MOST_READ_BACKS) : [];
    let reads: Access[][] = [];
    const outcomes = port.run(() => {
      reads = readBacks.map((pass) => pass.nextAccesses(port));
      const writes = messages.map((message): Access => ({
        kind: 'write',
        writes: writesOf(message),
        selected: sequence?.selected,
      }));
      // Keep the writes and their read-backs in one call list, even if that exceeds the time
      // budget.
      return [...writes, ...reads.flat()].map((each, index) => ({ ...each, continues: index > 0 }));
    });
    this.waiting = waiting.slice(Math.min(outcomes.length, messages.length));
    // A write that may have reached the wrong page does not stop later ones, so record them all.
    const wentWell = outcomes
      .slice(0, messages.length)
      .map((outcome, index) => this.take(messages[index]!, outcome));
    if (wentWell.includes(false)) return;
    let next = messages.length;
    readBacks.forEach((pass, at) =>
      pass.take(port, outcomes.slice(next, (next += reads[at]!.length))),
    );
  }

  /**
   * Records a message's outcome, and returns whether it succeeded. A burst that the adapter refused
   * is queued again as smaller messages.
   */
  private take(message: Message, { failure, doubt }: Outcome): boolean {
    const writes = writesOf(message);
    const hasFailed = this.outcomes.at(-1)?.failure !== undefined;
    if (failure === CANNOT_TRANSFER && writes.length > 1 && !hasFailed) {
      this.waiting.unshift(...this.smallerThan(message.shares.map(([index]) => index)));
      return false;
    }
    for (const [index, own] of failure ? message.shares.slice(0, 1) : message.shares) {
      const { made } = (this.outcomes[index] ??= { made: [] });
      if (!failure)
        made.push(...own.map((each) => (each === writes[0] ? each : { ...each, continues: true })));
    }
    const { sequence } = this.options;
    if (sequence && !failure && this.port.selectsPage(writes[0]!))
      sequence.selected = writes[0]!.value;
    if (!failure && !doubt) return true;
    this.outcomes.at(-1)!.failure = failure ?? doubt;
    this.waiting = [];
    return false;
  }
}
