import path from 'node:path';
import { BrowserWindow, nativeTheme } from 'electron';
import { PAGE_URL } from './page';
import type { SettingsFile } from './settings-file';

export function createWindow(settings: SettingsFile): BrowserWindow {
  const { width, height, maximized } = settings.current.window;
  const window = new BrowserWindow({
    title: 'Regscope',
    icon: path.join(__dirname, 'icon.png'),
    width,
    height,
    minWidth: 900,
    minHeight: 560,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#ffffff',
    webPreferences: {
      preload: path.join(__dirname, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
      // The page's bytecode is kept from its first start on.
      v8CacheOptions: 'bypassHeatCheck',
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => {
    const size = window.getNormalBounds();
    settings.update({
      window: { width: size.width, height: size.height, maximized: window.isMaximized() },
    });
  });
  void window.loadURL(PAGE_URL);
  return window;
}
