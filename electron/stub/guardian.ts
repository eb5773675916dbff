import { spawn } from 'node:child_process';
import { Socket } from 'node:net';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { attempt, type Result } from '@shared/base/failure';
import type { Guardian } from '../hardware/local/local-executor';
import { atEndFrame } from './frames';
import { cleanupSteps } from './cleanup-steps';
import { PROCESSORS } from './processors';

/** Maps `process.arch` to the name of the stub's build, where the two differ. */
const BUILD_NAMES: Partial<Record<string, string>> = { x64: 'x86-64' };
const NO_SILENCE_LIMIT = 2 ** 32 - 1;

/**
 * Starts the stub in its own session, so that it survives a signal to the engine's process group.
 */
function start(file: string): Writable {
  const child = spawn(file, [], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  for (const each of [child, child.stdin]) each.on('error', () => undefined);
  child.unref();
  if (child.stdin instanceof Socket) child.stdin.unref();
  return child.stdin;
}

/**
 * Runs the stub as a watchdog process for a local engine, from the first temporary hardware change.
 * The engine cannot undo changes after SIGKILL, but the stub then sees end-of-file and undoes them.
 */
export function startGuardian(stubsFolder: string): Guardian | undefined {
  const name = BUILD_NAMES[process.arch] ?? process.arch;
  const processor = PROCESSORS[name];
  if (!processor) return undefined;
  let input: Result<Writable> | undefined;
  return (callLists) => {
    if (callLists.length > 0) input ??= attempt(() => start(path.join(stubsFolder, name)));
    // If the stub cannot run, the engine still undoes its changes itself, unless it is killed.
    if (input?.ok)
      input.value.write(atEndFrame(cleanupSteps(callLists, processor), NO_SILENCE_LIMIT));
  };
}
