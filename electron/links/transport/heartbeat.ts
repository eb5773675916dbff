// A dead TCP connection gives no end of file, so across one the client shows that it is alive.

/** Tells the engine to end when its client falls silent. */
export const HEARTBEAT_FLAG = '--expect-heartbeat';

export const HEARTBEAT_INTERVAL_MS = 4000;

const MISSED_BEATS_ALLOWED = 5;

/** Calls `silent` when the returned function has not been called for about 20 seconds. */
export function watchForSilence(silent: () => void): () => void {
  // Ticks are counted, not time: however long a driver blocks this thread, that is one tick,
  // and what arrived meanwhile is read before the next.
  let missed = 0;
  const timer = setInterval(() => {
    if (++missed <= MISSED_BEATS_ALLOWED) return;
    clearInterval(timer);
    silent();
  }, HEARTBEAT_INTERVAL_MS);
  return () => {
    missed = 0;
  };
}
