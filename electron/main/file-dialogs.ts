import fs from 'node:fs';
import path from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { RAW_EXTENSIONS } from '../files/read-raw';
import { checkWritable } from '../files/write-file';
import type { SettingsFile } from './settings-file';

const ALL_FILES = { name: 'All files', extensions: ['*'] };
const FILTERS = {
  values: [ALL_FILES, { name: 'Snapshots and reports', extensions: ['json', 'zip'] }],
  frames: [ALL_FILES, { name: 'Raw frames', extensions: RAW_EXTENSIONS }],
  drivers: [{ name: 'Driver sources', extensions: ['c', 'h'] }, ALL_FILES],
  maps: [
    {
      name: 'Driver sources and maps',
      extensions: ['c', 'h', 'csv', 'xlsx', 'md', 'svd', 'xml', 'json'],
    },
    ALL_FILES,
  ],
};

/**
 * The open and save dialogs. Each starts in the folder last used, since Electron 43 and later would
 * otherwise start in Downloads.
 */
export class FileDialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly settings: SettingsFile,
  ) {}

  async chooseFiles(kind: keyof typeof FILTERS): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.firstFolder(),
      filters: FILTERS[kind],
      properties:
        kind === 'values' || kind === 'drivers' ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (filePaths[0] !== undefined) this.remember(filePaths[0]);
    return filePaths;
  }

  /** Asks where to save a file. `name` may come from a chip, so unsafe characters are replaced. */
  async chooseTarget(name: string, extension: string): Promise<string | undefined> {
    const suggestion = `${name.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '')}.${extension}`;
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: path.join(this.firstFolder(), suggestion),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    });
    if (canceled || !filePath) return undefined;
    await checkWritable(filePath);
    this.remember(filePath);
    return filePath;
  }

  private firstFolder(): string {
    const { lastFolder } = this.settings.current;
    return lastFolder !== undefined && fs.existsSync(lastFolder) ? lastFolder : process.cwd();
  }

  private remember(file: string): void {
    this.settings.update({ lastFolder: path.dirname(file) });
  }
}
