import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';

export function cachePath(name: string): string {
  const configured = process.env.XDG_CACHE_HOME ?? '';
  // The XDG specification says to ignore an empty or relative value.
  const base = path.isAbsolute(configured) ? configured : path.join(homedir(), '.cache');
  return path.join(base, 'regscope', name);
}

/**
 * Creates `folder` whole or not at all, so that an interrupted download is never taken for a
 * runtime. `build` works in a scratch folder and returns the folder within it to keep.
 */
export async function buildAtomically(
  folder: string,
  build: (scratch: string) => Promise<string>,
): Promise<void> {
  await mkdir(path.dirname(folder), { recursive: true });
  const scratch = await mkdtemp(`${folder}.partial-`);
  try {
    await rename(await build(scratch), folder);
  } catch (error) {
    // Another process may have finished the same job first.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
