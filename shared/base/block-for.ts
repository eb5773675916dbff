const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Holds up the whole thread: for waits too short for a timer, or that nothing may come between. */
export function blockFor(ms: number): void {
  if (ms > 0) Atomics.wait(neverSignalled, 0, 0, ms);
}
