import { unwrap, type Failure, type Result } from '@shared/base/failure';
import type { EngineCalls, EngineEvent } from '@shared/contract/engine';
import type { Caller } from '@shared/contract/table';
import type { Connect, EngineMessage, Link } from './transport/protocol';

export interface ClientListener {
  event?(event: EngineEvent): void;
  lost?(failure: Failure): void;
}

const CLOSED: Failure = { cause: 'The connection to the host was closed', errno: 'ENOTCONN' };

/** Requests to an engine as promises. None is ever sent twice. */
export class EngineClient {
  private readonly link: Link;
  private readonly pending = new Map<number, (result: Result<unknown>) => void>();
  private lastId = 0;
  private loss?: Failure;
  private closed?: Promise<void>;

  constructor(
    connect: Connect,
    private readonly listener: ClientListener = {},
  ) {
    this.link = connect({
      message: (message) => this.receive(message),
      lost: (failure) => {
        if (this.end(failure)) this.listener.lost?.(failure);
      },
    });
  }

  readonly call: Caller<EngineCalls> = async (name, payload) =>
    unwrap(await this.send(name, payload)) as never;

  send(name: string, payload: unknown): Promise<Result<unknown>> {
    if (this.loss) return Promise.resolve({ ok: false, failure: this.loss });
    return new Promise((resolve) => {
      const id = ++this.lastId;
      this.pending.set(id, resolve);
      this.link.send({ id, name, payload });
    });
  }

  close(): Promise<void> {
    this.end(CLOSED);
    return (this.closed ??= this.link.close());
  }

  private receive(message: EngineMessage): void {
    if (this.loss) return;
    if ('event' in message) return this.listener.event?.(message);
    this.pending.get(message.id)?.(message.result);
    this.pending.delete(message.id);
  }

  private end(failure: Failure): boolean {
    if (this.loss) return false;
    this.loss = failure;
    for (const resolve of this.pending.values()) {
      resolve({ ok: false, failure: { ...failure, outcomeUnknown: true } });
    }
    this.pending.clear();
    return true;
  }
}
