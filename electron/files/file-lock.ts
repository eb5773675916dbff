import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 15;
/** The work takes milliseconds, so a lock this old was left by a process that died. */
const ABANDONED_MS = 3000;

/** A free lock takes no turn of the event loop, which does not run yet while Electron starts. */
async function takeLock(lock: string): Promise<void> {
  for (;;) {
    try {
      return fs.mkdirSync(lock);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const held = fs.statSync(lock, { throwIfNoEntry: false });
    const isAbandoned = held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_MS;
    if (isAbandoned) fs.rmSync(lock, { recursive: true, force: true });
    else await sleep(RETRY_MS);
  }
}

/** Runs work on a file while no other Regscope process does. */
export async function withFileLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  const lock = `${file}.lock`;
  await takeLock(lock);
  try {
    return await work();
  } finally {
    fs.rmSync(lock, { recursive: true, force: true });
  }
}
