// dist/engine.js: a worker thread, or a process of its own under pkexec.
import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '@shared/base/failure';
import { servePort } from './serve-port';
import { loadSystem, loadThreadSystem, type ThreadData } from './systems';

async function startProcess(): Promise<void> {
  // A thread has no use for the schemas, which take a while to build.
  const { serveStdio } = await import('./serve-stdio');
  try {
    serveStdio(await loadSystem(false, true));
  } catch (error) {
    // One line, since the client quotes the end of stderr.
    process.stderr.write(`Cannot load koffi: ${toFailure(error).cause.split('\n')[0]!}\n`);
    process.exitCode = 1;
  }
}

if (parentPort) {
  const port = parentPort;
  void loadThreadSystem(workerData as ThreadData).then((system) => servePort(system, port));
} else {
  void startProcess();
}
