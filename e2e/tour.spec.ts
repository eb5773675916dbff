// The short tour that `npm test` runs. Its first test follows docs/tutorial.md step by step.
// `npm run pictures` runs the same tests, and keeps their screenshots as the manual's pictures.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, type App } from './support/app';
import { takePicture } from './support/pictures';

const brightness = async (app: App) => Number(await app.watched('BRIGHTNESS').first().innerText());

async function setDecimal(app: App, value: string) {
  await app.page.getByRole('spinbutton', { name: 'Decimal' }).fill(value);
  await app.press('Enter');
}

test('the tutorial: browse, poll, edit, plot, export and compare', async ({ app, folder }) => {
  await app.resize(1180, 720);
  await app.button('Hide the things to try').click();

  await test.step('browse', async () => {
    await app.pick('demo-bridge');
    await expect(app.cell(0)).toHaveText('de30b01d');
    await app.pick('demo-sensor');
    await app.cell(0x12).click();
    await expect(app.page.getByRole('heading', { name: 'MODE' })).toBeVisible();
    await expect(app.page.getByRole('combobox', { name: 'FORMAT' })).toHaveValue('4');
    await takePicture(app, 'browse');
  });

  await test.step('poll', async () => {
    await app.button('Live').click();
    await app.cell(0x05).click();
    await expect(app.page.getByRole('heading', { name: 'FRAME_COUNT' })).toBeVisible();
    for (let changes = 0; changes < 2; changes++)
      await expect(app.cell(0x05)).not.toHaveText(await app.cell(0x05).innerText());
    await takePicture(app, 'poll');
  });

  await test.step('edit', async () => {
    await app.allowWrites();
    await app.goTo('EXPOSURE');
    await setDecimal(app, '600');
    await expect(app.writes()).toHaveText([/EXPOSURE.*wrote 0x0258, reads 0x0258/]);
    await expect(app.cell(0x11)).toHaveText('58');
    await takePicture(app, 'edit');
  });

  await test.step('plot', async () => {
    await app.goTo('BRIGHTNESS');
    await app.press('Control+p');
    await expect.poll(() => brightness(app)).toBeGreaterThanOrEqual(150);
    await takePicture(app, 'plot');
    await app.goTo('EXPOSURE');
    await setDecimal(app, '100');
    await expect.poll(() => brightness(app)).toBeLessThan(30);
    await takePicture(app, 'plot');
  });

  await test.step('export', async () => {
    const file = path.join(folder, 'dark.json');
    await app.chooseInDialogs(file);
    await app.button('Snapshot').click();
    await takePicture(app, 'export');
    await app.entry('Export chip').click();
    await expect(app.notice('Saved')).toBeVisible();
    const [{ registers }] = JSON.parse(fs.readFileSync(file, 'utf8')).chips;
    expect(registers).toContainEqual({ address: '0x11', size: 1, value: '0x64' });
  });

  await test.step('compare', async () => {
    await app.press('Control+z');
    await expect(app.notice('is 0x0258 again')).toBeVisible();
    await app.press('Control+o');
    await expect(app.page.getByRole('treeitem', { name: 'dark.json' })).toBeVisible();
    await expect(app.page.locator('.registers .badge')).toHaveText('Simulated');
    await app.button('Compare').click();
    await app.button('Find noisy registers').click();
    const differences = app.page.getByRole('grid', { name: 'Differences' });
    await expect(differences.getByRole('row', { name: 'EXPOSURE' })).toContainText('100 → 600');
    // Dismiss the notices, which name the test's temporary folder.
    await app.press('Escape');
    await takePicture(app, 'compare');
  });
});

test('an overlay flag is written, and shows what the driver accepted', async ({ app }) => {
  const flag = app.page.getByRole('switch', { name: 'CHROMAKEY', exact: true });
  await app.allowWrites();
  await app.pick('Overlay output');
  await expect(app.page.getByRole('region', { name: 'Framebuffer' })).toContainText('720 × 576');
  await flag.click();
  await expect(flag).toBeChecked();
  await expect(app.page.getByRole('region', { name: 'Last change' })).toContainText('Accepted');
});

test("the README's view: the picture and its plotted mean follow the exposure", async ({ app }) => {
  const plottedMean = async () => Number(await app.watched('Picture mean').first().innerText());
  await app.resize(1600, 880);
  await app.button('Hide the things to try').click();
  await app.allowWrites();
  await app.button('Picture').click();
  await app.button('Stream').click();
  await app.button("Pin the picture's mean").click();
  await app.pin('EXPOSURE');
  await app.button('Live').click();
  await expect.poll(plottedMean).toBeGreaterThan(0);
  for (const exposure of ['400', '700']) {
    const before = await plottedMean();
    await setDecimal(app, exposure);
    await expect.poll(plottedMean).toBeGreaterThan(1.2 * before);
    await takePicture(app, 'window');
  }
});
