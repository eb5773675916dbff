import path from 'node:path';
import { ROOT, type App } from './app';

/** Saves a screenshot for the manual, but only under `npm run pictures`. */
export async function takePicture(app: App, name: string) {
  if (!process.env.RENEW_PICTURES) return;
  // Move the pointer away from the grid, so that no tooltip covers it.
  await app.page.mouse.move(0, 0);
  // Long enough for a plot to show a line, and for a changed cell to lose its highlight.
  await app.page.waitForTimeout(1500);
  await app.page.screenshot({ path: path.join(ROOT, 'docs/pictures', `${name}.png`) });
}
