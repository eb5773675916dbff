import fs from 'node:fs';
import path from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { hex } from '@shared/base/numbers';
import { toMapFile } from '@shared/formats/maps/json/map-file';
import { defaultSettings, type Settings } from '@shared/formats/settings/settings';
import { ROOT } from '../root';
import { scratchFolder } from './scratch';

export interface DemoWindow {
  electron: ElectronApplication;
  page: Page;
  click: (name: string) => Promise<void>;
}

/** As many addresses as the watch list can hold. Four are the demo sensor's noisy light levels. */
export const WATCHED = Array.from({ length: 32 }, (_, index) => 0x10 + index);

/** A register map that names every 16-bit pixel in the simulated chip demo-sleeper. */
const PIXELS = Array.from({ length: 0x600 }, (_, index) => ({
  name: `PIXEL_${index}`,
  address: BigInt(0x400 + index * 2),
  size: 2,
  fields: [],
}));

/** Runs `work` in a large window on the demo board, with `pinned` registers watched at 1 kHz. */
export async function inDemoWindow<T>(
  executablePath: string,
  work: (window: DemoWindow) => Promise<T>,
  { pinned = WATCHED, settings: own }: { pinned?: number[]; settings?: Partial<Settings> } = {},
): Promise<T> {
  const folder = scratchFolder();
  const chip = 'demo-sensor 1-0021';
  const watches = pinned.map((address) => ({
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
    ...own,
    hosts: {
      demo: {
        watches,
        maps: { 'demo-sleeper 1-0010': { edits: toMapFile({ registers: PIXELS }) } },
      },
    },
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

/** Shows demo-sleeper's line buffer, which changes on every read. Returns the number of cells. */
export async function showChangingGrid({ page, click }: DemoWindow): Promise<number> {
  await page.getByRole('treeitem', { name: 'demo-sleeper' }).click();
  await click('Keep powered');
  await page.locator('.grid').waitFor();
  await page.getByLabel('Go to or find').fill('0x800');
  await page.keyboard.press('Enter');
  await page.locator('[data-address="0x800"][data-named][data-state=live]').waitFor();
  return page.locator('.grid [data-address]').count();
}
