import { app, dialog, type BrowserWindow } from 'electron';

/** A page that ends this often in this time is not going to run. */
const MOST_DEATHS = 4;
const WITHIN_MS = 30_000;

/** Loads the page again however its process ends: the kernel's OOM killer gives `killed`. */
export function revivePage(window: BrowserWindow, died: () => void): void {
  let deaths: number[] = [];
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    died();
    deaths = [...deaths.filter((time) => Date.now() - time < WITHIN_MS), Date.now()];
    if (deaths.length >= MOST_DEATHS) {
      dialog.showErrorBox('Regscope cannot show its window', `Its page keeps ending: ${reason}.`);
      return app.quit();
    }
    // Chromium is still taking the old process down.
    setImmediate(() => !window.isDestroyed() && window.reload());
  });
}
