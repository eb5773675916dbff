import { attemptAsync } from '@shared/base/failure';
import { createEngine } from '../engine/engine';
import type { System } from '../hardware/system';
import type { Connect } from './transport/protocol';

/** Runs the engine on this thread, for a caller as trusted as the engine itself. */
export function directLink(system: System): Connect {
  return (listener) => {
    const engine = createEngine(system, (event) => listener.message(event));
    const handlers = engine.handlers as Record<string, (payload: unknown) => unknown>;
    return {
      send({ id, name, payload }) {
        void attemptAsync(() => handlers[name]!(payload)).then((result) =>
          listener.message({ id, result }),
        );
      },
      close() {
        engine.close();
        return Promise.resolve();
      },
    };
  };
}
