import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { printable } from '@shared/base/text';

const KEPT_STDERR_CHARS = 8192;

/** Output may follow the exit, but ssh's connection sharing can hold the pipes open for good. */
const DRAIN_MS = 500;

export interface Command {
  program: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
}

export interface Ending {
  /** The errno's name, if the program could not be run at all. */
  spawnErrno?: string;
  status?: number;
  signal?: string;
  /** The end of what it wrote there. */
  stderr: string;
}

export interface Child {
  process: ChildProcessWithoutNullStreams;
  ended: Promise<Ending>;
  /** So that a login banner is never quoted as the reason for a later end. */
  forgetStderr(): void;
  /** Ends it if that is permitted, and stops it from keeping this process alive. */
  abandon(): void;
}

export function startChild({ program, args, env }: Command): Child {
  // With no terminal it cannot wait at a prompt that nobody sees, and Ctrl+C reaches only the
  // parent, which then closes the link in good order.
  const child = spawn(program, args, { env, detached: true });
  const ending: Ending = { stderr: '' };

  function closePipes(): void {
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
  }

  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    ending.stderr = (ending.stderr + text).slice(-KEPT_STDERR_CHARS);
  });
  // A broken pipe is followed by the exit, which says more.
  child.stdin.on('error', () => undefined);
  child.on('error', (error: NodeJS.ErrnoException) => {
    if (child.pid === undefined) ending.spawnErrno = error.code;
  });
  child.once('exit', (status, signal) => {
    ending.status = status ?? undefined;
    ending.signal = signal ?? undefined;
    setTimeout(closePipes, DRAIN_MS).unref();
  });

  return {
    process: child,
    ended: new Promise((resolve) => child.once('close', () => resolve(ending))),
    forgetStderr() {
      ending.stderr = '';
    },
    abandon() {
      closePipes();
      child.kill();
      child.unref();
    },
  };
}

/** A program's last words, or else how it ended, to finish a failure's cause. */
export function lastWords({ stderr, signal, status, spawnErrno }: Ending): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const last = lines.at(-1);
  if (signal !== undefined) return `ended by ${signal}`;
  if (last !== undefined) return printable(last.trim()).replace(/\.$/, '');
  return spawnErrno ?? `exit status ${status ?? 'unknown'}`;
}
