import { unwrap, type Failure, type Result } from '@shared/base/failure';
import type { EngineCalls, EngineEvent, LinkEvent } from '@shared/contract/engine';
import type { Caller } from '@shared/contract/table';
import { addProgress, nothingApplied, type ApplyResult } from '@shared/model/chip-step';
import { notConfirmed, type Leftover } from '@shared/model/leftover';
import { awaitEnd } from './transport/await-end';
import type { Connect, EngineMessage, Link } from './transport/protocol';

export interface ClientListener {
  event?(event: EngineEvent): void;
  lost?(failure: Failure): void;
  /**
   * Reports a temporary change that may remain in the hardware. The failure's `cure` has the
   * command that undoes it.
   */
  left?(failure: Failure): void;
}

interface Pending {
  reply: Promise<Result<unknown>>;
  resolve: (result: Result<unknown>) => void;
  /** Closing waits for this request, since ending it halfway would leave the hardware half set. */
  mustFinish: boolean;
  /** Set for an `apply` request, which writes a register sequence: its ID and progress so far. */
  applying?: { job: string; soFar: ApplyResult };
}

/** The requests that make many changes. The engine ends each at a safe point, and reports them. */
const FINISHED_BEFORE_CLOSING = new Set(['apply', 'setFormats']);

const CLOSED: Failure = { cause: 'The connection to the host was closed', errno: 'ENOTCONN' };

/**
 * How long to wait for changes to be undone. The engine retries for 10 s, and its last attempt may
 * wait for a driver.
 */
const UNDO_TIMEOUT_MS = 15_000;

/** Sends requests to an engine, and returns the replies as promises. No request is ever resent. */
export class EngineClient {
  private readonly link: Link;
  private readonly pending = new Map<number, Pending>();
  /** The temporary hardware changes that the engine has not undone yet. */
  private changes: Leftover[] = [];
  private lastId = 0;
  private loss?: Failure;
  private wasPutBack?: Promise<void>;
  private closed?: Promise<void>;

  constructor(
    connect: Connect,
    private readonly listener: ClientListener = {},
  ) {
    this.link = connect({
      message: (message) => this.receive(message),
      lost: (failure) => this.lose(failure),
    });
  }

  readonly call: Caller<EngineCalls> = async (name, payload) =>
    unwrap(await this.send(name, payload)) as never;

  send(name: string, payload: unknown): Promise<Result<unknown>> {
    return this.loss
      ? Promise.resolve({ ok: false, failure: this.loss })
      : this.request(name, payload);
  }

  /**
   * The first half of `close`: refuses new requests, and waits until temporary changes are undone.
   */
  undoChanges(): Promise<void> {
    return (this.wasPutBack ??= this.windDown());
  }

  close(): Promise<void> {
    const puttingBack = this.undoChanges();
    // Close synchronously if there is nothing to wait for: an exiting process runs no more
    // callbacks.
    return (this.closed ??= this.hasWorkOnHardware
      ? puttingBack.then(() => this.link.close())
      : this.link.close());
  }

  private get hasWorkOnHardware(): boolean {
    return this.changes.length > 0 || [...this.pending.values()].some((each) => each.mustFinish);
  }

  private windDown(): Promise<void> {
    this.loss ??= CLOSED;
    this.failPending(CLOSED, ({ mustFinish }) => !mustFinish);
    if (!this.hasWorkOnHardware) return Promise.resolve();
    const unfinished = [...this.pending.values()].map(({ reply }) => reply);
    const ended = Promise.all([...unfinished, this.request('undoChanges', {})]);
    return awaitEnd(ended, () => this.lose(CLOSED), UNDO_TIMEOUT_MS);
  }

  private request(name: string, payload: unknown): Promise<Result<unknown>> {
    const id = ++this.lastId;
    const job = name === 'apply' ? (payload as { job: string }).job : undefined;
    const applying = job === undefined ? undefined : { job, soFar: nothingApplied() };
    let resolve!: Pending['resolve'];
    const reply = new Promise<Result<unknown>>((given) => (resolve = given));
    const mustFinish = FINISHED_BEFORE_CLOSING.has(name);
    this.pending.set(id, { reply, resolve, mustFinish, applying });
    this.link.send({ id, name, payload });
    return reply;
  }

  private receive(message: EngineMessage): void {
    if ('event' in message) return this.hear(message);
    this.pending.get(message.id)?.resolve(message.result);
    this.pending.delete(message.id);
  }

  private hear(message: EngineEvent | LinkEvent): void {
    switch (message.event) {
      case 'pending':
        this.changes = message.data;
        return;
      case 'left':
        return this.listener.left?.(message.data);
      case 'applied': {
        const { job, progress } = message.data;
        for (const { applying } of this.pending.values())
          if (applying?.job === job) addProgress(applying.soFar, progress);
        return;
      }
      default:
        if (!this.loss) this.listener.event?.(message);
    }
  }

  private lose(failure: Failure): void {
    const wasOpen = !this.loss;
    this.loss ??= failure;
    this.failPending(failure);
    if (wasOpen) this.listener.lost?.(failure);
    this.reportChanges();
  }

  /**
   * Fails pending requests. One that applies a register sequence instead gets its partial result
   * with the failure attached, so that the caller learns what was written.
   */
  private failPending(loss: Failure, isChosen: (pending: Pending) => boolean = () => true): void {
    const failure = { ...loss, outcomeUnknown: true };
    for (const [id, pending] of this.pending) {
      if (!isChosen(pending)) continue;
      const { resolve, applying } = pending;
      resolve(
        applying ? { ok: true, value: { ...applying.soFar, failure } } : { ok: false, failure },
      );
      this.pending.delete(id);
    }
  }

  private reportChanges(): void {
    for (const change of this.changes.splice(0)) this.listener.left?.(notConfirmed(change));
  }
}
