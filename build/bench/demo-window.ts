import fs from 'node:fs';
import path from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { hex } from '@shared/base/numbers';
import { defaultSettings } from '@shared/formats/settings/settings';
import { ROOT, scratchFolder } from './paths';

export interface DemoWindow {
  electron: ElectronApplication;
  page: Page;
  click: (name: string) => Promise<void>;
}

export const WATCHED = [0x04, 0x05, 0x10, 0x13, 0x2c, 0x2d, 0x2e, 0x2f];

/** Runs work in a large window on the demo board, with eight registers pinned at 1 kHz. */
export async function inDemoWindow<T>(
  executablePath: string,
  work: (window: DemoWindow) => Promise<T>,
): Promise<T> {
  const folder = scratchFolder();
  const chip = 'demo-sensor 1-0021';
  const watches = WATCHED.map((address) => ({
    chip,
    chipName: chip,
    label: hex(address),
    address: hex(address),
  }));
  const window = { width: 1600, height: 1100, maximized: false };
  const settings = {
    ...defaultSettings(),
    pollHz: 30,
    watchHz: 1000,
    window,
    hosts: { demo: { watches } },
  };
  fs.mkdirSync(path.join(folder, 'regscope'));
  fs.writeFileSync(path.join(folder, 'regscope/settings.json'), JSON.stringify(settings));
  const env = { ...(process.env as Record<string, string>), XDG_CONFIG_HOME: folder };
  const electron = await _electron.launch({
    executablePath,
    args: [path.join(ROOT, 'dist/main.js'), '--demo'],
    env,
  });
  try {
    const page = await electron.firstWindow();
    await page.getByRole('tab', { name: 'Watch' }).click();
    return await work({
      electron,
      page,
      click: (name) => page.getByRole('button', { name, exact: true }).first().click(),
    });
  } finally {
    await electron.close();
  }
}

/** The demo's sleeping sensor has a line buffer, in which every read gives a new value. */
export async function showChangingGrid({ page, click }: DemoWindow): Promise<number> {
  await page.getByRole('treeitem', { name: 'demo-sleeper' }).click();
  await click('Keep powered');
  await page.getByLabel('Go to or find').fill('0x800');
  await page.keyboard.press('Enter');
  await page.locator('[data-address="0x800"][data-state=live]').waitFor();
  return page.locator('.grid [data-address]').count();
}
