import type { System } from '../system/system';
import { Errno } from '../system/errno';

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
