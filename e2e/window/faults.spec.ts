import fs from 'node:fs';
import path from 'node:path';
import { BRIDGE, expect, test } from '../support/app';
import { withPkexec } from '../support/pkexec';

test('a chip that goes silent shows no value, and comes back by itself', async ({ app }) => {
  await app.allowWrites();
  await app.button('Live').click();
  await app.request('write', { chip: BRIDGE, address: 0x10n, value: 1n });
  await expect(app.cell(0)).toHaveText('!!');
  await expect(app.page.locator('.inspector .failure-note')).toContainText(/Bus error.*ENXIO/);
  await app.request('write', { chip: BRIDGE, address: 0x10n, value: 0n });
  await expect(app.cell(0)).toHaveText('de');
});

test('an engine that dies is restarted with writes off, and the view stays', async ({ app }) => {
  await app.catchEngineThread();
  await app.pick('demo-bridge');
  await expect(app.cell(0)).toHaveAttribute('data-state', 'live');
  await app.allowWrites();
  await app.killEngineThread();
  await expect(app.notice('started again, with writes off')).toBeVisible();
  await expect(app.button('Writes: off')).toBeVisible();
  await expect(app.cell(0)).toHaveAttribute('data-state', 'live');
  expect(await app.request('write', { chip: BRIDGE, address: 0x20n, value: 1n })).toMatchObject({
    ok: false,
  });
});

test('a helper that dies is told of, and starts again with writes off', async ({
  launch,
  folder,
}) => {
  const pidFile = path.join(folder, 'pid');
  const app = await launch(['--demo'], withPkexec(folder, `echo $$ >'${pidFile}'`));
  await app.menu('authorise');
  await expect(app.page.getByRole('contentinfo')).toContainText('Linux');
  await app.allowWrites();
  process.kill(Number(fs.readFileSync(pidFile, 'utf8')), 'SIGKILL');
  await app.button('Reconnect').click();
  await expect(app.page.locator('.banner')).toHaveCount(0);
  await expect(app.button('Writes: off')).toBeVisible();
});

test('a reload leaves nothing polling or sampling, and writes off', async ({ app }) => {
  await app.pick('demo-bridge');
  await app.allowWrites();
  await app.cell(4).click();
  await app.button('Watch READ_COUNT').click();
  await app.button('Live').click();
  await expect.poll(() => app.isChecked('toggleWatch')).toBe(true);
  await expect.poll(() => app.bridgeReads()).toBeGreaterThan(20n);
  await app.page.reload();
  await expect(app.cell(0)).toHaveText('········');
  const before = await app.bridgeReads();
  await app.page.waitForTimeout(500);
  expect(await app.bridgeReads()).toBe(before + 1n);
  expect(await app.request('write', { chip: BRIDGE, address: 0x20n, value: 1n })).toMatchObject({
    ok: false,
  });
});

test('corrupt settings are set aside, not lost', async ({ launch, folder }) => {
  const config = path.join(folder, 'config/regscope');
  fs.mkdirSync(config, { recursive: true });
  fs.writeFileSync(path.join(config, 'settings.json'), '{"format": "regscope-settings", "ver');
  const app = await launch();
  await expect(app.notice(/cut short.*kept them as/)).toBeVisible();
  await expect(app.cell(0)).toHaveText('de');
  await app.electron.close();
  const kept = fs.readdirSync(config).find((name) => name.startsWith('settings.json.unreadable'));
  expect(fs.readFileSync(path.join(config, kept), 'utf8')).toBe(
    '{"format": "regscope-settings", "ver',
  );
  expect(JSON.parse(fs.readFileSync(path.join(config, 'settings.json'), 'utf8')).version).toBe(1);
});

test('requests are checked on their way in, and the page has no way out', async ({ app }) => {
  expect(await app.request('constructor', {})).toMatchObject({ failure: { refused: true } });
  expect(
    await app.page.evaluate(() => [typeof require, typeof process, window.open('about:blank')]),
  ).toEqual(['undefined', 'undefined', null]);
  await app.press('F5');
  await expect(app.cell(0)).toHaveText('de');
});

test('pane sizes and the poll rate are remembered', async ({ app, launch }) => {
  const treeWidth = async (shown) =>
    Math.round((await shown.page.getByRole('tree').boundingBox()).width);
  const before = await treeWidth(app);
  await app.page.getByRole('separator', { name: 'Resize the chip tree' }).press('ArrowRight');
  await expect.poll(() => treeWidth(app)).toBeGreaterThan(before);
  const widened = await treeWidth(app);
  await app.page.getByLabel('Poll rate').selectOption('2');
  await app.electron.close();
  const again = await launch();
  await expect(again.page.getByLabel('Poll rate')).toHaveValue('2');
  expect(Math.abs((await treeWidth(again)) - widened)).toBeLessThanOrEqual(1);
});
