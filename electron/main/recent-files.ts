import { MAX_RECENT_FILES } from '@shared/base/limits';
import type { SettingsFile } from './settings-file';

export function noteRecentFile(settings: SettingsFile, file: string): void {
  const others = settings.current.recentFiles.filter((other) => other !== file);
  settings.update({ recentFiles: [file, ...others].slice(0, MAX_RECENT_FILES) });
}
