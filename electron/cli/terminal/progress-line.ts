// One line at the foot of a terminal, which other output pushes aside.
import { fstatSync } from 'node:fs';
import { STANDARD_ERROR, writeError } from './standard-error';

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;
let onTerminal: boolean | undefined;

export function eraseProgress(): void {
  if (isShown) writeError(ERASE_LINE);
  isShown = false;
}

/** A file or a pipe is told from a terminal without loading Node's streams. */
function isTerminal(): boolean {
  return fstatSync(STANDARD_ERROR).isCharacterDevice() && process.stderr.isTTY;
}

/** Returns a function that shows how far some work has come. Only a terminal gets it. */
export function startProgress(): (text: string) => void {
  let nextDrawAt = Date.now() + QUIET_MS;
  return (text) => {
    if (Date.now() < nextDrawAt || !(onTerminal ??= isTerminal())) return;
    nextDrawAt = Date.now() + REDRAW_MS;
    isShown = true;
    // A line that wraps could not be erased.
    writeError(ERASE_LINE + `regscope: ${text}`.slice(0, (process.stderr.columns || 80) - 1));
  };
}
