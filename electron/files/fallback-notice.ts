import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';

/** A file beside the fallback runtime's executable. It goes along into any package made of it. */
export const FALLBACK_NOTICE = 'UNOFFICIAL-RUNTIME.txt';

export function isFallbackRuntime(executable: string): boolean {
  return existsSync(path.join(path.dirname(realpathSync(executable)), FALLBACK_NOTICE));
}
