import { CommanderError } from 'commander';
import { describeFailure, toFailure } from '@shared/failure';
import { EXIT, tell } from './output';
import { createProgram } from './program';

function statusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.refused;
  const failure = toFailure(error);
  tell(describeFailure(failure));
  return failure.refused ? EXIT.refused : EXIT.failed;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') process.exitCode = statusOf(error);
  process.exit();
});

createProgram((status) => (process.exitCode = status))
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = statusOf(error)));
