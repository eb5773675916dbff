// One line at the foot of a terminal, which other output pushes aside.

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

export function eraseProgress(): void {
  if (isShown) process.stderr.write(ERASE_LINE);
  isShown = false;
}

/** Returns a function that shows how far some work has come. Only a terminal gets it. */
export function startProgress(): (text: string) => void {
  let nextDrawAt = performance.now() + QUIET_MS;
  return (text) => {
    const { isTTY, columns } = process.stderr;
    if (!isTTY || performance.now() < nextDrawAt) return;
    nextDrawAt = performance.now() + REDRAW_MS;
    isShown = true;
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + `regscope: ${text}`.slice(0, (columns || 80) - 1));
  };
}
