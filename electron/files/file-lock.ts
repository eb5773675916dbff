import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 15;
/** The work takes milliseconds, so a lock this old was left by a process that died. */
const ABANDONED_MS = 3000;

async function takeLock(lock: string): Promise<void> {
  for (;;) {
    try {
      return await fs.mkdir(lock);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const held = await fs.stat(lock).catch(() => undefined);
    const isAbandoned = held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_MS;
    await (isAbandoned ? fs.rm(lock, { recursive: true, force: true }) : sleep(RETRY_MS));
  }
}

/** Runs work on a file while no other Regscope process does. */
export async function withFileLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  const lock = `${file}.lock`;
  await takeLock(lock);
  try {
    return await work();
  } finally {
    await fs.rm(lock, { recursive: true, force: true });
  }
}
