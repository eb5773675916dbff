import { Worker } from 'node:worker_threads';
import { toFailure } from '@shared/base/failure';
import type { Connect, EngineMessage } from './transport/protocol';

/** Runs the engine on a thread of this process. */
export function workerLink(engineScript: string, demo: boolean): Connect {
  return (listener) => {
    const worker = new Worker(engineScript, { workerData: { demo } });
    let cause = 'The engine stopped';
    worker.on('message', (message: EngineMessage) => listener.message(message));
    worker.on('error', (error) => (cause = `The engine crashed: ${toFailure(error).cause}`));
    const ended = new Promise<void>((resolve) => worker.once('exit', () => resolve()));
    void ended.then(() => listener.lost({ cause, cure: 'Reconnect to start it again.' }));
    return {
      send: (request) => worker.postMessage(request),
      close() {
        worker.postMessage('close');
        // There is no giving up on a thread that hangs in a driver: exiting would wait for it too.
        return ended;
      },
    };
  };
}
