import fs from 'node:fs';
import path from 'node:path';
import { decode } from 'fast-png';
import { encode } from 'jpeg-js';
import { expect, test, type App } from '../support/app';

const frames = (app: App) => app.page.locator('.frame');
const labels = (app: App) => app.page.getByRole('list', { name: 'About this picture' });
const mean = async (app: App) =>
  Number(await app.page.getByRole('status', { name: 'Mean' }).textContent());

/** The mean red, green and blue of what a canvas really shows. */
function colourOf(app: App, index = 0) {
  return frames(app)
    .nth(index)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const sums = [0, 0, 0, 0];
      data.forEach((level, at) => (sums[at % 4] += level));
      return sums.slice(0, 3).map((sum) => Math.round((4 * sum) / data.length));
    });
}

const brightness = async (app: App, index = 0) => (await colourOf(app, index))[1];

async function stream(app: App) {
  await app.button('Picture').click();
  await app.button('Stream').click();
  await expect(app.page.getByRole('group', { name: 'Frames' })).toContainText(
    /30\.\d\d fps|29\.\d\d fps/,
  );
  await expect(app.page.getByRole('status', { name: 'Mean' })).toBeVisible();
}

test('a longer exposure brightens the picture, beside the one from before', async ({ app }) => {
  await stream(app);
  await expect(app.page.getByRole('contentinfo')).toContainText(
    '/dev/video0 is locked for other programs',
  );
  await expect(labels(app)).toHaveText('');
  const [dark, darkMean] = [await brightness(app), await mean(app)];
  await app.allowWrites();
  await app.edit(0x10, '02');
  await expect.poll(() => brightness(app)).toBeGreaterThan(1.8 * dark);
  await expect.poll(() => mean(app)).toBeGreaterThan(1.8 * darkMean);
  await expect(app.page.getByRole('group', { name: 'R', exact: true })).toContainText('% clip');

  await app.button('Before and after a write').click();
  await expect(app.page.locator('figcaption')).toHaveText(['Before', /After EXPOSURE.*0x02/]);
  expect(await brightness(app, 0)).toBeCloseTo(dark, -1);

  await app.button('Freeze the picture').click();
  await expect(labels(app)).toContainText('Frozen');
  await app.edit(0x10, '01');
  await expect(app.page.getByRole('tab', { name: 'Writes 2' })).toBeVisible();
  await expect(app.page.locator('figcaption').last()).toContainText('0x02');
  await app.button('Before and after a write').click();
  await expect(frames(app)).toHaveCount(1);
  expect(await brightness(app)).toBeGreaterThan(1.8 * dark);
  await app.button('Freeze the picture').click();
  await expect.poll(() => brightness(app)).toBe(dark);

  await app.menu('automaticGain');
  await expect(labels(app)).toHaveText(/Automatic gain ×1\.\d/);
  expect([(await brightness(app)) > dark, await mean(app)]).toEqual([true, darkMean]);
});

test('nothing streams unasked, a stall is marked, and closing the pane stops it', async ({
  app,
}) => {
  await app.button('Picture').click();
  await expect(app.page.getByLabel('Capture node')).toHaveValue('/dev/video0');
  expect((await app.request('takeFrame', {})).value).toBeNull();
  await app.button('Stream').click();
  await app.allowWrites();
  await expect(frames(app)).toBeVisible();
  await app.edit(3, '00');
  await expect(labels(app)).toContainText('Stale');
  await expect(app.page.getByRole('group', { name: 'Problem' })).toContainText(
    /no frame has come.*standby/s,
  );
  await app.edit(3, '01');
  await expect(labels(app)).toHaveText('');
  await app.edit(0x21, '00');
  await expect(app.page.getByRole('group', { name: 'Problem' })).toContainText(
    'Every frame is damaged',
  );
  await app.edit(0x21, '80');
  await expect(app.page.getByRole('group', { name: 'Problem' })).toHaveCount(0);
  await app.button('Close the pane').click();
  expect((await app.request('takeFrame', {})).value).toBeNull();

  await app.button('Picture').click();
  await app.button('Stream').click();
  await app.menu('release');
  await expect(app.notice('All device nodes are closed')).toBeVisible();
  await expect(app.page.locator('.side-pane')).toHaveCount(0);
  expect((await app.request('takeFrame', {})).value).toBeNull();

  await app.pick('demo-sensor');
  await app.catchEngineThread();
  await stream(app);
  await app.killEngineThread();
  await expect(labels(app)).toContainText('Stale');
  await expect(app.page.getByRole('contentinfo')).not.toContainText('locked');
});

test('a saved raw frame opens again, zooms to its own values, and takes overrides', async ({
  app,
  folder,
}) => {
  const [raw, png] = ['frame-640x480-SRGGB10-stride1280.raw', 'frame.png'].map((name) =>
    path.join(folder, name),
  );
  await stream(app);
  for (const [file, command] of [
    [raw, 'saveRaw'],
    [png, 'savePng'],
  ]) {
    await app.chooseInDialogs(file);
    await app.menu(command);
    await expect(app.notice(`Saved ${file}`)).toBeVisible();
  }
  expect(decode(fs.readFileSync(png))).toMatchObject({ width: 640, height: 480 });

  await app.drop(raw);
  await expect(app.page.getByLabel('Width')).toHaveValue('640');
  await expect(app.button('Stream')).toHaveAttribute('aria-pressed', 'false');
  await frames(app).dblclick();
  await frames(app).hover({ position: { x: 90, y: 50 } });
  const [x, y, value] = (await app.page.locator('.pointed').textContent())
    .match(/\d+/g)
    .map(Number);
  expect(value).toBe(fs.readFileSync(raw).readUInt16LE(y * 1280 + 2 * x));
  await expect(
    frames(app)
      .locator('text', { hasText: String(value) })
      .first(),
  ).toBeVisible();
  await frames(app).press('0');

  const [red, , blue] = await colourOf(app);
  await app.menu('fourOrders');
  await expect(frames(app)).toHaveCount(4);
  await app.button('BGGR').click();
  await expect(labels(app)).toHaveText('Overridden: BGGR');
  expect(await colourOf(app)).toEqual([blue, expect.any(Number), red]);
  await app.page.getByLabel('Height').fill('500');
  await expect(labels(app)).toContainText('Only 480 of 500 rows');
  await app.page.getByLabel('Stride').fill('1000');
  const misfit = app.page.getByRole('group', { name: 'Misfit' });
  await expect(misfit).toContainText(/1000 bytes is too short.*needs 1280.*compactly/);

  const jpeg = path.join(folder, 'webcam.mjpg');
  fs.writeFileSync(
    jpeg,
    encode({ width: 32, height: 32, data: Buffer.alloc(4096, 'c8641eff', 'hex') }, 95).data,
  );
  await app.drop(jpeg);
  await expect
    .poll(async () => (await colourOf(app)).map((level) => Math.round(level / 10)))
    .toEqual([20, 10, 3]);
});

test("a region's mean and the frame interval plot, with registers or without", async ({ app }) => {
  await stream(app);
  const whole = await mean(app);
  const { x, y, width, height } = await frames(app).boundingBox();
  await app.page.mouse.move(x + 0.8 * width, y + 0.22 * height);
  await app.page.mouse.down();
  await app.page.mouse.move(x + 0.88 * width, y + 0.32 * height, { steps: 3 });
  await app.page.mouse.up();
  await expect.poll(() => mean(app)).toBeGreaterThan(2 * whole);
  await app.button("Pin the picture's mean").click();
  await expect(app.watched('Picture mean').first()).toBeVisible();
  await app.button('Pin the frame interval').click();
  await app.press('F6');
  await expect(app.watched('Frame interval').nth(1)).toHaveText(/^3[23]\./);
  expect(Number(await app.watched('Picture mean').first().textContent())).toBeCloseTo(
    await mean(app),
    0,
  );

  await app.pin('FRAME_LENGTH');
  await app.allowWrites();
  await app.edit(0x2a, '04');
  await expect(app.watched('FRAME_LENGTH').nth(2)).toHaveText('1037');
  await expect(app.watched('Frame interval').nth(2)).toHaveText(/^6[56]\./);
  await app.button('Stream').click();
  await expect(app.watched('Frame interval').first()).toHaveText('··');
});

test('a sweep needs writes, plots the response and puts the value back', async ({
  app,
  folder,
}) => {
  await stream(app);
  await app.goTo('BRIGHTNESS');
  await app.menu('sweep');
  await app.notice('Writes are off').getByRole('button', { name: 'Switch writes on' }).click();
  await expect(app.button('Writes: on')).toBeVisible();
  await app.menu('sweep');
  await app.button('Sweep').click();
  await expect(app.page.getByRole('alert')).toContainText('read-only');
  await app.page.getByLabel('What to step').selectOption('control exposure');
  for (const [label, text] of Object.entries({ From: '50', To: '150', Step: '50' }))
    await app.page.getByLabel(label, { exact: true }).fill(text);
  await app.button('Sweep').click();
  await expect(app.page.locator('.sweep-plot path')).toHaveCount(4);
  const file = path.join(folder, 'sweep.csv');
  await app.chooseInDialogs(file);
  await app.button('Save as CSV…').click();
  await expect(app.notice('Saved')).toBeVisible();
  await app.button('Sweep again…').click();
  await expect(app.page.getByLabel('To', { exact: true })).toHaveValue('150');
  await expect(app.page.getByLabel('What to step')).toHaveValue('control exposure');
  await app.press('Escape');
  const reds = fs
    .readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(',')[2]));
  expect(reds.map((red) => Math.round(red / reds[0]))).toEqual([1, 2, 3]);
  await expect(app.writes().first()).toContainText('put back to 256');
  expect(
    (await app.request('readOnce', { chip: 'demo-sensor 1-0021', address: 0x10n, size: 2 })).value
      .value,
  ).toBe(256n);
});

test("a picture says when it is not the picked chip's, and a sweep then asks", async ({ app }) => {
  const otherSource = app.page.locator('.other-source');
  await app.allowWrites();
  await stream(app);
  await expect(otherSource).toHaveCount(0);
  await app.pick('demo-bridge');
  await expect(app.cell(0)).toHaveText('de30b01d');
  await expect(otherSource).toHaveCount(0);
  await app.pick('demo-decoder');
  await expect(otherSource).toContainText('/dev/video0 (demo capture), which demo-decoder');

  await app.goTo('HUE');
  for (const answer of ['Cancel', 'Sweep anyway']) {
    await expect(app.writes()).toHaveCount(0);
    await app.menu('sweep');
    await expect(app.page.getByRole('dialog')).toContainText('from /dev/video0');
    await app.page.getByLabel('To', { exact: true }).fill('16');
    await app.button('Sweep').click();
    await app.button(answer).click();
  }
  await expect(app.page.getByRole('dialog')).toContainText(
    'Measured on /dev/video0 (demo capture), which demo-decoder 1-005c is not linked to',
  );
});

test('a subsampled picture is labelled as reduced, until it is frozen', async ({ app }) => {
  await app.resize(1024, 640);
  await stream(app);
  await app.menu('beforeAndAfter');
  await expect(labels(app)).toContainText(/Reduced preview, 1:\d/);
  await app.menu('freezePicture');
  await expect(labels(app)).toHaveText(/^Frozen: from [\d:.]+$/);
});

test('a failed start names the link, and a saved pipeline shows what has changed', async ({
  app,
  folder,
}) => {
  await app.chooseInDialogs(path.join(folder, 'good.json'));
  await app.menu('exportDevice');
  await app.notice('Saved').getByRole('button', { name: 'Open it' }).click();
  await app.pick('Pipeline');
  await expect(app.page.getByRole('region', { name: 'Saved pipeline' })).toContainText(
    'No mismatch found.',
  );
  await app.pick('demo-sensor');
  await app.allowWrites();
  await app.edit(0x20, '01');
  await expect(app.page.getByRole('tab', { name: 'Writes 1' })).toBeVisible();
  await app.press('F12');
  await expect(app.page.getByRole('group', { name: 'Problem' })).toContainText(
    'demo-sensor 1-0021:0 → demo capture:0 disagrees in size',
  );
  await app.button('Show the pipeline').click();
  await expect(app.page.locator('[data-mark=mismatch]')).toContainText('384x480');
  await app.button('Copy the command').click();
  await expect.poll(() => app.clipboard()).toContain('width=384,height=480');
  await app.button('Compare').click();
  await app.button('Compare now').click();
  await expect(app.page.getByRole('note', { name: 'Pipeline' })).toContainText(
    /640x480.* in A, .*384x480.* in B/,
  );
});

test("timing flags a PLL that the driver does not know of, and keeps the user's formulas", async ({
  app,
}) => {
  const row = (label) =>
    app.page
      .getByRole('table', { name: 'Timing' })
      .getByRole('row', { name: label })
      .getByRole('cell');
  await app.menu('showTiming');
  await expect(row('Frame rate')).toHaveText([/fps/, '30', '30', 'unknown']);
  await app.button('Stream').click();
  await app.allowWrites();
  await app.edit(0x81, '78');
  await expect(row('Frame rate')).toHaveText([/fps/, '30', '60', /^(60|59\.)/]);
  await expect(app.page.getByRole('group', { name: 'Figures' })).toContainText(
    "the driver's 63 MHz is half the registers' 126 MHz",
  );

  await app.button('Formulas…').click();
  await app.page.getByLabel('Lanes').fill('NOTHING');
  await app.button('Save').click();
  await expect(app.page.getByRole('alert')).toContainText('NOTHING');
  await app.page.getByLabel('Lanes').fill('[0x82] * 4');
  await app.button('Save').click();
  await expect(row('Lanes').nth(2)).toHaveText('4');
});
