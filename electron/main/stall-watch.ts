import type { EngineClient } from '../engine/client';

const PING_INTERVAL_MS = 1000;
const PATIENCE_MS = 2000;

/** Tells when the engine stops answering, as it does while a driver hangs, and when it is back. */
export function watchForStalls(
  client: EngineClient,
  changed: (stalled: boolean) => void,
): () => void {
  let timer: NodeJS.Timeout;
  let stopped = false;

  async function ping(): Promise<void> {
    const sentAt = performance.now();
    timer = setTimeout(() => changed(true), PATIENCE_MS);
    const answer = await client.send('ping', {});
    clearTimeout(timer);
    if (stopped || !answer.ok) return;
    if (performance.now() - sentAt >= PATIENCE_MS - 1) changed(false);
    timer = setTimeout(() => void ping(), PING_INTERVAL_MS);
  }

  void ping();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
