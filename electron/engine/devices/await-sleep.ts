import { steadyMs } from '../../hardware/system/clock';
import type { Job } from '../jobs/jobs';
import type { Target } from './target';

/** Longer than the autosuspend delay of the kernel's sensor drivers, which is mostly one second. */
export const SLEEP_TIMEOUT_MS = 4000;
const CHECK_MS = 50;

/** Waits until runtime PM has suspended a chip. Returns false if it has none, or does not in time. */
export async function awaitSleep(target: Target, job: Job): Promise<boolean> {
  const since = steadyMs();
  for (;;) {
    const status = target.powerNow()?.status ?? 'unknown';
    if (status === 'suspended') return true;
    if (status === 'unknown' || steadyMs() - since > SLEEP_TIMEOUT_MS) return false;
    await job.pause(0, 1, CHECK_MS);
  }
}
