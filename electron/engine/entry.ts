import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { serve } from './serve';
import { loadSystem } from './systems';

async function servePort(port: MessagePort, demo: boolean): Promise<void> {
  const server = serve(await loadSystem(demo), (message) => port.postMessage(message));
  port.on('message', (message) => {
    if (message !== 'close') return server.receive(message);
    server.close();
    port.close();
  });
}

if (parentPort) void servePort(parentPort, (workerData as { demo: boolean }).demo);
