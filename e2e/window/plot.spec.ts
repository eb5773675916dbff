import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';

const value = (app, name) => app.watched(name).first();
const measurements = (app) => app.page.locator('.measurements');

/** Each label of the time axis as its place and its seconds. */
async function ticks(app) {
  return app.page
    .locator('.tick')
    .evaluateAll((all) => all.map((tick) => [tick.offsetLeft, parseFloat(tick.textContent)]));
}

/** The time that the axis gives for a place in the plot. */
async function timeAt(app, x) {
  const all = await ticks(app);
  const [[x0, t0], [x1, t1]] = [all[0], all.at(-1)];
  return t0 + ((x - x0) * (t1 - t0)) / (x1 - x0);
}

async function drag(app, from, to, y = 70) {
  const box = await app.page.locator('.plot').boundingBox();
  await app.page.mouse.move(box.x + from, box.y + y);
  await app.page.mouse.down();
  await app.page.mouse.move(box.x + to, box.y + y, { steps: 4 });
  await app.page.mouse.up();
}

/** Samples the sensor's frame counter, which counts 30 a second, for five seconds. */
async function sampleFrames(app) {
  await app.pin('FRAME_COUNT');
  await app.press('F6');
  await expect
    .poll(async () => Number(await app.watched('FRAME_COUNT').nth(3).innerText()), {
      timeout: 30_000,
    })
    .toBeGreaterThan(150);
  await app.button('Live').click();
}

test('a pin shows its value at once, and Live plots it', async ({ app }) => {
  await app.pin('BRIGHTNESS');
  await expect(value(app, 'BRIGHTNESS')).toHaveText(/^6[4-6]$/);
  await expect(app.page.getByText('Nothing has been sampled yet')).toBeVisible();
  await app.button('Live').click();
  await expect(app.watched('BRIGHTNESS').nth(3)).toHaveText(/[1-9]/);
  await app.pin('GAIN');
  await expect(app.watched('GAIN')).toHaveText(['16', '16', '16', '0', '']);
  await app.button('Live').click();
  await expect.poll(() => app.isChecked('toggleWatch')).toBe(false);
});

test('each pin has its own format, which is remembered', async ({ app, launch }) => {
  await app.goTo('MODE');
  await app.button('Watch MODE.FORMAT').click();
  await expect(value(app, 'MODE.FORMAT')).toHaveText('RGB');
  await app.choose(value(app, 'MODE.FORMAT'), 'Decimal');
  await expect(value(app, 'MODE.FORMAT')).toHaveText('4');
  await app.choose(value(app, 'MODE.FORMAT'), 'Named values');
  await expect(value(app, 'MODE.FORMAT')).toHaveText('RGB');
  await app.pin('CHIP_ID');
  await app.press('F6');
  await expect(app.watched('CHIP_ID').nth(1)).toHaveText('56880');
  for (const [format, text, lowest] of [
    ['Hex', '0xde30', '0xde30'],
    ['Binary', '1101 1110 0011 0000', '0xde30'],
    ['Decimal', '56880', '56880'],
    ['Signed', '-8656', '-8656'],
  ]) {
    await app.choose(value(app, 'CHIP_ID'), format);
    await expect(app.watched('CHIP_ID')).toHaveText([text, lowest, lowest, '0', '']);
  }
  await app.electron.close();

  const again = await launch();
  await expect(value(again, 'CHIP_ID')).toHaveText('-8656');
});

test('a formula is a lane, with a past, and is never run as code', async ({ app, folder }) => {
  await app.allowWrites();
  await app.pin('GAIN');
  await app.press('F6');
  await expect(app.watched('GAIN').nth(1)).toHaveText('16');
  await app.edit(0x13, '20');
  await expect(value(app, 'GAIN')).toHaveText('32');
  await app.button('Formula').click();
  await app.page.keyboard.type('Gain in dB');
  const formula = app.page.getByRole('textbox', { name: 'Formula' });
  for (const [text, error] of [
    ['regscope.request("quit")', 'There is no function'],
    ['2 * EXPOSURE', '"EXPOSURE" is not pinned'],
  ]) {
    await formula.fill(text);
    await app.button('Save').click();
    await expect(app.page.getByRole('alert')).toContainText(error);
  }
  await formula.fill('20 * log10(');
  await app.page.getByRole('dialog').getByRole('button', { name: 'GAIN' }).click();
  await app.page.keyboard.type(' / 16)\n');
  await expect(app.watched('Gain in dB')).toHaveText(['6.0206', '0', '6.0206', '1', '']);

  await app.button('Trigger').click();
  await app.button('Arm and start').click();
  await app.page.waitForTimeout(300);
  await app.edit(0x13, '0');
  await expect(value(app, 'Gain in dB')).toHaveText('--');
  await expect(app.page.locator('.flag[data-kind=trigger]')).toBeVisible();
  await app.page.waitForTimeout(300);
  const file = path.join(folder, 'watch.csv');
  await app.chooseInDialogs(file);
  await app.button('Export CSV').click();
  await expect(app.notice('Saved')).toBeVisible();
  const csv = fs.readFileSync(file, 'utf8');
  expect(csv).toMatch(/^time,GAIN,Gain in dB,marks\n0.000000,16,0,\n/);
  expect(csv).toMatch(/,16,0,[^]*write GAIN 0x13 = 0x20 at [\d.]+ s\n[^]*,32,6.0205\d+,\n/);
  expect(csv).toMatch(/,0,,.*trigger/);

  await app.button('Remove GAIN').click();
  await expect(app.page.getByRole('table', { name: 'Watched values' })).toContainText(
    '"GAIN" is not pinned',
  );
});

test('times stay true through zooming and panning, and a double click resets', async ({ app }) => {
  await sampleFrames(app);
  const whole = await ticks(app);
  const [from, to] = [await timeAt(app, 100), await timeAt(app, 200)];
  await app.page.keyboard.down('Shift');
  await drag(app, 100, 200);
  await app.page.keyboard.up('Shift');
  expect(await timeAt(app, 0)).toBeCloseTo(from, 1);
  const zoomed = await ticks(app);
  expect(zoomed.at(-1)[1]).toBeLessThanOrEqual(to + 0.02);
  const gaps = zoomed.slice(1).map(([, time], index) => (time - zoomed[index][1]).toFixed(6));
  expect(new Set(gaps).size).toBe(1);

  const held = await timeAt(app, 300);
  await drag(app, 300, 150);
  expect(await timeAt(app, 150)).toBeCloseTo(held, 1);
  await app.page.mouse.wheel(0, -240);
  await expect.poll(() => ticks(app)).not.toEqual(zoomed);
  expect(await timeAt(app, 150)).toBeCloseTo(held, 1);
  const cursorTime = parseFloat(await measurements(app).locator('samp').innerText());
  expect(cursorTime).toBeCloseTo(held, 1);

  await app.page.locator('.plot').dblclick({ position: { x: 50, y: 70 } });
  await expect.poll(() => ticks(app)).toEqual(whole);
});

test('two markers measure a time, which the frame counter confirms', async ({ app }) => {
  await sampleFrames(app);
  const frames = [];
  for (const x of [40, 220]) {
    await app.page.locator('.ruler').click({ position: { x, y: 28 } });
    frames.push(Number(await value(app, 'FRAME_COUNT').innerText()));
  }
  const apart = async () => parseFloat(await measurements(app).locator('samp').first().innerText());
  await expect(measurements(app)).toContainText('B − A');
  expect(Math.abs((await apart()) - (frames[1] - frames[0]) / 30)).toBeLessThan(0.15);

  const before = await apart();
  await drag(app, 220, 130, 28);
  expect(await apart()).toBeCloseTo(before / 2, 1);
  await app.choose(app.page.locator('.plot'), 'Remove the markers');
  await expect(app.page.locator('.flag')).toHaveCount(0);
});

test('with 32 pins the headings and the axis stay in view, and flags never overlap', async ({
  app,
}) => {
  await app.resize(1024, 640);
  const chip = 'demo-sensor 1-0021';
  const watches = Array.from({ length: 32 }, (_, index) => `0x${(0x40 + index).toString(16)}`).map(
    (address) => ({ chip, chipName: chip, label: address, address }),
  );
  await app.request('saveWatches', { watches });
  await app.allowWrites();
  await app.button('Live').click();
  await expect(app.watched('0x40').nth(1)).toHaveText('128');
  for (const digits of ['1', '2', '3', '4']) await app.edit(0x5f, digits);
  await app.page.locator('.ruler').click({ position: { x: 3, y: 28 } });

  await value(app, '0x40').hover();
  await app.page.mouse.wheel(0, 2000);
  await expect(value(app, '0x5f')).toBeInViewport();
  await expect(app.page.getByRole('columnheader', { name: 'Max' })).toBeInViewport({ ratio: 1 });
  await expect(app.page.locator('.tick').first()).toBeInViewport({ ratio: 1 });
  await expect(app.page.locator('.flag[data-kind=write]').first()).toBeVisible();
  const [canvas, ...labels] = await app.page
    .locator('.plot')
    .evaluate((plot) =>
      [plot.querySelector('canvas'), ...plot.querySelectorAll('.flag, .tick')].map((each) =>
        each.getBoundingClientRect().toJSON(),
      ),
    );
  const overlap = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  for (const label of labels)
    expect([canvas, ...labels].filter((other) => other !== label && overlap(label, other))).toEqual(
      [],
    );

  await app.pick('demo-bridge');
  await app.button(/^0x5f/).click();
  await expect(app.page.locator('#grid-cursor')).toHaveAttribute('data-address', '0x5f');
  await expect(app.page.locator('#grid-cursor')).toHaveText('04');
});

test('markers snap to a write and to its effect, which comes after it', async ({ app }) => {
  await app.allowWrites();
  await app.pin('GAIN');
  await app.openText('[Start]\nREG= 0x55, 0x01\nDELAY= 1000\nREG= 0x13, 0x20\nREG= 0x56, 0x01\n');
  await app.applyTo('demo-sensor 1-0021');
  await app.page.getByLabel('Step 4', { exact: true }).click();
  await app.press('F6');
  await expect(app.watched('GAIN').nth(1)).toHaveText('16');
  await app.button(/^Write to/).click();
  await expect(app.watched('GAIN').nth(2)).toHaveText('32');
  await app.button('Live').click();

  const write = await app.page.locator('.stem').evaluate((stem) => stem.offsetLeft);
  const writtenAt = parseFloat(await app.page.locator('.flag').getAttribute('title'));
  await app.page.locator('.ruler').click({ position: { x: write + 3, y: 28 } });
  await expect(app.page.locator('.flag[data-kind=marker]')).toHaveText(
    `A ${writtenAt.toFixed(3)} s`,
  );
  const second = 1 / ((await timeAt(app, 1)) - (await timeAt(app, 0)));
  await app.page.locator('.ruler').hover({ position: { x: write + second / 2, y: 28 } });
  await expect(value(app, 'GAIN')).toHaveText('16');
});

test('a pin follows its register to a new name, and its formula goes on working', async ({
  app,
}) => {
  await app.pin('GAIN');
  await app.button('Formula').click();
  await app.page.getByRole('dialog').getByLabel('Name').fill('Twice');
  await app.page.getByRole('dialog').getByRole('textbox', { name: 'Formula' }).fill('GAIN * 2');
  await app.press('Enter');
  await app.choose(value(app, 'GAIN'), 'Rename');
  await app.page.locator('#register-name').fill('AGAIN');
  await app.press('Enter');
  await expect(value(app, 'AGAIN')).toHaveText('16');
  await expect(value(app, 'Twice')).toHaveText('32');
});
