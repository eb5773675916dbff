import { attempt, FailureError, type Failure } from '@shared/base/failure';
import type { Targets } from '../devices/target';
import { CANNOT_TRANSFER } from '../../hardware/system/explain';
import type { Access, Outcome } from '../ports/access';
import type { Port } from '../ports/port';
import { accessesOf, Messages, withOutcomes, type Message } from './read-messages';
import type { ReadPlan } from './read-plan';
import type { DeadChipDetector } from './dead-chip-detector';

/** How many registers the first call list asks for. Later call lists adapt to the time budget. */
const FIRST_LIST_REGISTERS = 16_384;
const FEWEST_LIST_REGISTERS = 16;
const ATTEMPTS_TO_SETTLE = 6;

export const REPLANNED: Failure = {
  cause: "The chip's route or settings changed during the read",
  errno: 'ESTALE',
  cure: 'Read it again.',
};

/** Reads all registers of a plan once, in as many time-limited call lists as needed. */
export class ReadPass {
  /** The index of the first register that has no result yet. */
  position: number;
  private lastFailed = false;
  private readonly messages: Messages;
  private pending: Message[] = [];

  /** Without a `silence` detector, every register is tried even if the chip seems dead. */
  constructor(
    private readonly targets: Targets,
    private readonly plan: ReadPlan,
    private readonly silence?: DeadChipDetector,
  ) {
    this.messages = new Messages(plan, {
      readAhead: silence?.readAhead,
      record: (index, failure) => {
        if (failure !== CANNOT_TRANSFER) this.lastFailed = failure !== undefined;
        silence?.record(index, failure);
      },
    });
    this.position = this.messages.nextDue(0);
  }

  get isDone(): boolean {
    return this.position >= this.plan.due.length;
  }

  /** Reads one time-limited call list. The caller should then let other requests run. */
  readSlice(isBulk = false): void {
    const { targets, plan } = this;
    const read = attempt(() =>
      targets.access(plan.chipKey, 'readable', (target) => {
        if (target.signature !== plan.signature) throw new FailureError(REPLANNED);
        this.readOn(target.port, isBulk);
        targets.notePower(target);
      }),
    );
    if (read.ok) return;
    this.messages.fail(this.position, plan.due.length, read.failure);
    this.position = plan.due.length;
  }

  readRest(): void {
    while (!this.isDone) this.readSlice();
  }

  /**
   * Returns the next register reads without making them, so that a caller can send them along with
   * its own accesses, such as a write. Pass their outcomes to `take`.
   */
  nextAccesses(port: Port): Access[] {
    const most = this.plan.registersPerList ?? FIRST_LIST_REGISTERS;
    this.pending = this.messages.cut(port, this.position, most, this.lastFailed);
    return accessesOf(this.pending);
  }

  take(port: Port, outcomes: readonly Outcome[]): void {
    const { messages, plan } = this;
    let registers = 0;
    let wasCut = false;
    for (const [message, own] of withOutcomes(this.pending, outcomes)) {
      const { end, retry } =
        own.length > 0 ? messages.take(port, message, own) : { end: message.from };
      if (retry === 'unsettled') this.settle(port, message);
      registers += end - message.from;
      this.position = messages.nextDue(end);
      if ((wasCut = end < message.to)) break;
    }
    const before = plan.registersPerList ?? FIRST_LIST_REGISTERS;
    const next = wasCut ? 2 * registers : Math.max(before, 4 * registers);
    plan.registersPerList = Math.max(next, FEWEST_LIST_REGISTERS);
  }

  private readOn(port: Port, isBulk: boolean): void {
    const { silence } = this;
    if (!silence?.isInDoubt)
      return this.take(
        port,
        port.run(() => this.nextAccesses(port), isBulk),
      );
    const isAlive = silence.mayBeAlive(port, this.position);
    this.position = isAlive ? this.messages.nextDue(this.position) : this.plan.due.length;
  }

  /**
   * Rereads a multi-register value until it is consistent. Each attempt's reads are sent as one
   * call list, since a counter would always change during a network round trip between them.
   */
  private settle(port: Port, message: Message): void {
    for (let attempts = 1; attempts < ATTEMPTS_TO_SETTLE; attempts++) {
      const read = attempt(() => port.run(() => message.accesses));
      if (!read.ok) return this.messages.fail(message.from, message.to, read.failure);
      if (!this.messages.take(port, message, read.value, true).retry) return;
    }
  }
}
