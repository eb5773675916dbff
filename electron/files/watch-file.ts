import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '@shared/base/failure';

/**
 * How long to wait after the last change before reporting it, since editors save in several steps.
 */
const SETTLE_MS = 150;

/** Calls `changed` when a wanted file changes. Returns false if the folder cannot be watched. */
export function watchFolder(
  folder: string,
  changed: () => void,
  isWanted: (name: string | null) => boolean = () => true,
): boolean {
  let timer: NodeJS.Timeout | undefined;
  const watcher = attempt(() =>
    fs.watch(folder, (_event, name) => {
      if (!isWanted(name)) return;
      clearTimeout(timer);
      timer = setTimeout(changed, SETTLE_MS);
    }),
  );
  if (watcher.ok) watcher.value.on('error', () => watcher.value.close());
  return watcher.ok;
}

/** Watches a file through its folder, because editors replace files rather than write to them. */
export function watchFile(file: string, changed: () => void): boolean {
  return watchFolder(path.dirname(file), changed, (name) => name === path.basename(file));
}
