import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '@shared/base/failure';

/** Editors save in several steps. */
const SETTLE_MS = 150;

/** Watches the folder, since files are replaced rather than written to. False if it cannot. */
export function watchFile(file: string, changed: () => void): boolean {
  let timer: NodeJS.Timeout | undefined;
  const watcher = attempt(() =>
    fs.watch(path.dirname(file), (_event, name) => {
      if (name !== path.basename(file)) return;
      clearTimeout(timer);
      timer = setTimeout(changed, SETTLE_MS);
    }),
  );
  if (watcher.ok) watcher.value.on('error', () => watcher.value.close());
  return watcher.ok;
}
