import { FailureError } from '@shared/base/failure';
import type { System } from '../system/system';
import { Errno, errnoName } from '../system/errno';

/** A failing link can fill the log faster than it is read, so reading stops after this many parts. */
const MOST_PARTS = 64;

/** Reads all that an open report holds now. Returns a negative errno on failure. */
export function readReport(
  system: System,
  descriptor: number,
  onOverrun?: () => void,
): string | number {
  let text = '';
  for (let parts = 0; parts < MOST_PARTS; parts++) {
    const part = system.readWaiting(descriptor);
    // The log gives EPIPE once if unread records were overwritten, and then goes on with the oldest.
    if (part === -Errno.EPIPE) onOverrun?.();
    else if (typeof part === 'number') return part;
    else if (part === '') break;
    else text += part;
  }
  return text;
}

/** Reads one of `KERNEL_REPORTS` that may be too long for `readText`. */
export function readWholeReport(system: System, path: string): string {
  const descriptor = system.openReport(path);
  const text = descriptor < 0 ? descriptor : readReport(system, descriptor);
  if (descriptor >= 0) system.close(descriptor);
  if (typeof text === 'string') return text;
  throw new FailureError({ cause: `${path} could not be read`, errno: errnoName(-text) });
}
