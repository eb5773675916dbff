import { CommanderError } from 'commander';
import { describeFailure, toFailure } from '@shared/failure';
import { EXIT, tell } from './output';
import { createProgram } from './program';
import { checkOutput } from './standard-output';

function statusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.refused;
  const failure = toFailure(error);
  tell(describeFailure(failure));
  return failure.refused ? EXIT.refused : EXIT.failed;
}

async function main(): Promise<void> {
  const fail = (error: unknown): void => void (process.exitCode = statusOf(error));
  // Messages that nobody reads are no reason to stop between two writes.
  process.stderr.on('error', () => undefined);
  await createProgram((status) => (process.exitCode = status))
    .parseAsync()
    .catch(fail);
  await checkOutput().catch(fail);
}

void main();
