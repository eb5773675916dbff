import { dispatch } from '@shared/contract/dispatch';
import { engineCalls } from '@shared/contract/engine';
import { createEngine } from '../../engine/engine';
import type { System } from '../../hardware/system';
import type { EngineMessage, Request } from '../transport/protocol';

export interface Server {
  receive(message: unknown): void;
  close(): void;
}

/** An engine that trusts nothing it is sent. */
export function serve(system: System, send: (message: EngineMessage) => void): Server {
  const engine = createEngine(system, send);
  return {
    receive(message) {
      const { id, name, payload } = (message ?? {}) as Partial<Request>;
      void dispatch(engineCalls, engine.handlers, name, payload).then((result) =>
        send({ id: typeof id === 'number' ? id : -1, result }),
      );
    },
    close: () => engine.close(),
  };
}
