// Drives the real window on the lab's kernel. Everything here runs under emulation, and slowly.
import { once } from 'node:events';
import fs from 'node:fs';
import { expect as fastExpect } from '@playwright/test';
import { attempt } from '@shared/base/failure';
import { App } from '../../support/app';

const TIMEOUT_MS = 240_000;
const expect = fastExpect.configure({ timeout: TIMEOUT_MS });

function devicesOpenIn(pid: number) {
  const folder = `/proc/${pid}/fd`;
  const targets = fs
    .readdirSync(folder)
    .map((entry) => attempt(() => fs.readlinkSync(`${folder}/${entry}`)).value ?? '');
  return targets.filter((target) => /^\/dev\/(video|v4l|i2c)/.test(target));
}

async function main(file: string) {
  const app = await App.launch(fs.mkdtempSync('/tmp/window-'), ['--disable-gpu'], {}, TIMEOUT_MS);
  app.page.setDefaultTimeout(TIMEOUT_MS);
  await expect(app.button('Try the demo board')).toBeVisible();
  await expect(app.page.getByRole('treeitem', { name: 'labcard' }).first()).toBeVisible();
  await expect(app.button('Try the demo board')).not.toHaveClass(/primary/);
  await app.pick('labcard');
  await app.giveRanges('0-3c');
  await expect(app.cell(0)).toHaveText('1abca4d0');

  await app.button('Live').click();
  await expect.poll(async () => parseInt(await app.cell(4).innerText(), 16)).toBeGreaterThan(3);
  await app.button('Live').click();

  await app.allowWrites();
  await app.edit(0x20, 'c0ffee');
  await expect(app.cell(0x20)).toHaveText('00c0ffee');

  await app.chooseInDialogs(file);
  await app.menu('exportChip');
  await expect.poll(() => fs.existsSync(file)).toBe(true);
  await app.menu('openFile');
  await expect(app.button('Close file')).toBeVisible();
  await expect(app.cell(0x20)).toHaveText('00c0ffee');

  const vimc = app.page.getByRole('treeitem', { name: 'vimc' });
  await expect(vimc).toHaveCount(1);
  fs.writeFileSync('/sys/bus/platform/drivers/vimc/unbind', 'vimc.0');
  await expect(vimc).toHaveCount(0);

  const openNodes = () => devicesOpenIn(app.electron.process().pid);
  const before = openNodes();
  expect(before).toContain('/dev/video10');
  await app.page.reload();
  await app.pick('labcard');
  await expect(app.cell(0)).toHaveText('1abca4d0');
  expect(openNodes()).toEqual(before);

  fs.writeFileSync('/sys/module/labcard/parameters/hang', '1');
  await app.press('F5');
  await expect(app.page.getByRole('alert')).toContainText('The hardware is not answering');
  await expect(app.cell(0)).toHaveAttribute('data-state', 'stale');
  await app.press('F1');
  await expect(app.page.getByRole('dialog')).toContainText('Keyboard shortcuts');
  const exited = once(app.electron.process(), 'exit', { signal: AbortSignal.timeout(90_000) });
  await app.menu('quit');
  await exited;
}

main(process.argv[2]).catch((error) => {
  console.error(error);
  process.exit(1);
});
