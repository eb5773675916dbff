import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { HEARTBEAT_INTERVAL_MS, watchForSilence } from './heartbeat';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('silence is reported once, about 20 s after the last beat', () => {
  const silent = vi.fn();
  const heard = watchForSilence(silent);
  for (let beat = 0; beat < 100; beat++) {
    vi.advanceTimersByTime(HEARTBEAT_INTERVAL_MS);
    heard();
  }
  vi.advanceTimersByTime(19_000);
  expect(silent).not.toHaveBeenCalled();
  vi.advanceTimersByTime(6000);
  expect(silent).toHaveBeenCalledOnce();
  vi.advanceTimersByTime(60_000);
  expect(silent).toHaveBeenCalledOnce();
});
