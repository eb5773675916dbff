import { app } from 'electron';

const PATIENCE_MS = 6000;

export function tidyUpBeforeQuitting(tidyUp: () => Promise<unknown>): void {
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    // A normal exit waits for every thread, and one may be stuck in a driver for good.
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), PATIENCE_MS);
    void tidyUp().finally(() => app.exit(0));
  });
}
