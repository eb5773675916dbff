// Trouble with the output never stops work on a chip halfway. It is kept for the command's end.
import { fstatSync } from 'node:fs';
import { writeToDescriptor } from '../../files/descriptor';
import { fileFailure } from '../../files/file-failure';

const STANDARD_OUTPUT = 1;

/** This much fits in any pipe, so it needs no stream, which is slow to load. */
const SHORT_OUTPUT = 1024;

let printed = 0;
let isOpen = true;
let unreported: Error | undefined;
let lastWrite = Promise.resolve();
let reportClosed: () => void;

/** Resolves when nothing more can be printed, for commands that would otherwise never end. */
export const outputClosed = new Promise<void>((resolve) => (reportClosed = resolve));

function close(error: NodeJS.ErrnoException): void {
  if (!isOpen) return;
  isOpen = false;
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') unreported = fileFailure('write', 'standard output', error);
  reportClosed();
}

function writeToStream(text: string): Promise<void> {
  if (!process.stdout.listeners('error').includes(close)) process.stdout.on('error', close);
  return new Promise((resolve) =>
    process.stdout.write(text, (error) => {
      if (error) close(error);
      resolve();
    }),
  );
}

export function writeOutput(text: string): void {
  if (!isOpen) return;
  try {
    printed += text.length;
    // Node's stream for a file ignores a write that was cut short.
    if (printed <= SHORT_OUTPUT || fstatSync(STANDARD_OUTPUT).isFile())
      writeToDescriptor(STANDARD_OUTPUT, text);
    else lastWrite = writeToStream(text);
  } catch (error) {
    close(error as Error);
  }
}

/** Resolves once the reader has taken all that was printed, or has left. */
export function outputDrained(): Promise<void> {
  return lastWrite;
}

/** Throws, once, if some of what was printed is lost. */
export async function checkOutput(): Promise<void> {
  await lastWrite;
  const error = unreported;
  unreported = undefined;
  if (error) throw error;
}
