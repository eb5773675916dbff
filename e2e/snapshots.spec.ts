import fs from 'node:fs';
import path from 'node:path';
import { expect, ROOT, test } from './support/app';

const FROZEN = path.join(ROOT, 'shared/formats/snapshot/fixtures/version-1.json');

async function exported(app, folder, command) {
  const file = path.join(folder, `${command}.json`);
  await app.chooseInDialogs(file);
  await app.menu(command);
  await expect(app.notice(`Saved ${file}`)).toBeVisible();
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

test('a selection, a chip and a device are exported, and open again', async ({ app, folder }) => {
  await app.cell(1).click();
  await app.cell(2).click({ modifiers: ['Shift'] });
  expect((await exported(app, folder, 'exportSelection')).chips[0].registers).toEqual([
    { address: '0x01', size: 1, value: '0x30' },
    { address: '0x02', size: 1, value: '0x02' },
  ]);
  expect((await exported(app, folder, 'exportChip')).chips[0].registers).toHaveLength(256);
  const { chips } = await exported(app, folder, 'exportDevice');
  expect(chips.slice(0, 5).map((chip) => chip.registers.length)).toEqual([65536, 256, 256, 0, 0]);
  expect(chips[3].omitted).toContain('No range');

  await app.menu('openFile');
  await expect(app.page.getByRole('treeitem', { name: 'exportDevice.json' })).toBeVisible();
  await expect(app.cell(0)).toHaveText('de30b01d');
  await expect(app.cell(8)).toHaveAttribute('data-state', 'skipped');
  await expect(app.page.locator('.registers .badge')).toHaveText('Simulated');
});

test('an export shows progress, and a cancelled one leaves the old file', async ({
  app,
  folder,
}) => {
  const file = path.join(folder, 'kept.json');
  fs.writeFileSync(file, 'old');
  await app.pick('demo-audio');
  await app.giveRanges('0-fffff');
  await expect(app.cell(0)).toHaveText('a1');
  await app.chooseInDialogs(file);
  // The demo board is fast, so the button is pressed the moment that it appears.
  const cancelled = app.page.waitForFunction(() => {
    const button = document.querySelector<HTMLElement>('.job:has(progress) button');
    button?.click();
    return button !== null;
  });
  await app.menu('exportChip');
  await cancelled;
  await expect(app.notice('Cancelled')).toBeVisible();
  expect(fs.readFileSync(file, 'utf8')).toBe('old');
});

test('a snapshot opens from an argument, and cannot be edited', async ({ launch }) => {
  const app = await launch(['--demo', FROZEN]);
  await expect(app.cell(5)).toHaveText('!!');
  await expect(app.page.getByText('Values may come from a cache.')).toBeVisible();
  await app.allowWrites();
  await app.edit(4, '11');
  await expect(app.notice('cannot be edited')).toBeVisible();
  await app.pick('wide');
  await expect(app.cell(0xfffffffffffffff8n)).toHaveText('8000000000000001');
});

test('a dropped snapshot opens, with its names as plain text', async ({ app, folder }) => {
  const file = path.join(folder, 'dropped.json');
  fs.writeFileSync(file, fs.readFileSync(FROZEN, 'utf8').replace('tvp5150 0-005c', '<img src=x>'));
  await app.drop(file);
  await expect(app.page.getByRole('heading', { name: '<img src=x>' })).toBeVisible();
  await app.press('Control+w');
  await expect(app.page.getByRole('treeitem', { name: 'dropped.json' })).toHaveCount(0);
});

test('a snapshot that is cut short, or newer, is refused with the reason', async ({
  app,
  folder,
}) => {
  const text = fs.readFileSync(FROZEN, 'utf8');
  for (const [name, content, message] of [
    ['short.json', text.slice(0, 300), /short.json: The file is cut short/],
    ['newer.json', text.replace('"version": 1', '"version": 9'), /version 9.*Update Regscope/],
  ]) {
    fs.writeFileSync(path.join(folder, name), content);
    await app.drop(path.join(folder, name));
    await expect(app.notice(message)).toBeVisible();
  }
  await expect(app.cell(0)).toHaveText('de');
});
