import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { FailureError } from '@shared/base/failure';
import { quote } from '@shared/base/text';

const STANDARD_ERROR = 2;

/** Runs the user's command on this machine, with no shell, and gives its exit status. */
export function runBeside([program, ...args]: string[], stop: AbortSignal): Promise<number> {
  return new Promise((resolve, reject) => {
    const child = spawn(program!, args, { stdio: ['inherit', STANDARD_ERROR, STANDARD_ERROR] });
    const end = (): void => void child.kill();
    stop.addEventListener('abort', end);
    process.once('exit', end);
    child.on('close', () => {
      stop.removeEventListener('abort', end);
      process.off('exit', end);
    });
    child.on('error', ({ code }: NodeJS.ErrnoException) =>
      reject(
        new FailureError({
          cause: `${quote(program!)} could not be run`,
          errno: code,
          refused: true,
        }),
      ),
    );
    child.on('exit', (status, signal) => resolve(status ?? 128 + constants.signals[signal!]));
  });
}
