import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const DRIVER = `
#define CAM_REG_SHUTTER   CCI_REG16(0x10) /* In lines */
#define CAM_SHUTTER_MAX   4095
#define CAM_REG_SCRATCH   CCI_REG8(0x55)
`;

const watchedValue = async (app, name) => Number(await app.watched(name).first().innerText());
const decimal = (app) => app.page.getByRole('spinbutton', { name: 'Decimal' });

test('changing the exposure moves the watched brightness', async ({ app, folder }) => {
  await app.pin('BRIGHTNESS');
  await app.pin('EXPOSURE');
  await app.press('F6');
  await expect.poll(() => watchedValue(app, 'BRIGHTNESS')).toBeGreaterThanOrEqual(64);
  await expect(app.page.locator('#watch-pace')).toContainText(/\d+ missed/);

  await app.allowWrites();
  await decimal(app).fill('600');
  await app.press('Enter');
  await expect.poll(() => watchedValue(app, 'BRIGHTNESS')).toBeGreaterThanOrEqual(150);
  await app.press('ArrowUp');
  await expect(app.watched('EXPOSURE')).toHaveText(['601', '256', '601', '2', '']);
  await expect(app.cell(0x11)).toHaveText('59');

  const file = path.join(folder, 'watch.csv');
  await app.chooseInDialogs(file);
  await app.button('Export CSV').click();
  await expect(app.notice('Saved')).toBeVisible();
  expect(fs.readFileSync(file, 'utf8')).toMatch(
    /^time,BRIGHTNESS,EXPOSURE,marks\n0.000000,6[4-6],256,\n[^]*,write EXPOSURE = 0x0258 at [\d.]+ s[^]*,15[0-2],601,.*\n$/,
  );
});

test('a trigger freezes the plot on the event, and the cursor reads it', async ({ app }) => {
  await app.allowWrites();
  await app.pin('GAIN');
  for (let times = 0; times < 3; times++) await app.button('Zoom in').click();
  await app.button('Trigger').click();
  await app.page.getByLabel('Condition').selectOption('leaves');
  await app.page.getByLabel('From').fill('0x10');
  await app.page.getByRole('textbox', { name: 'To', exact: true }).fill('0x1f');
  await app.button('Arm and start').click();
  await app.edit(0x13, '1f');
  await expect(app.watched('GAIN').first()).toHaveText('31');
  await expect(app.button('Trigger set')).toBeVisible();
  await app.edit(0x13, '20');
  await expect(app.button('Trigger fired')).toBeVisible();
  await expect(app.button('Arm again')).toBeVisible();

  await app.page.locator('.plot').focus();
  await app.press('ArrowRight');
  await expect(app.watched('GAIN').first()).toHaveText('32');
  for (let times = 0; times < 3; times++) await app.press('ArrowLeft');
  await expect(app.watched('GAIN').first()).toHaveText('31');
});

test('a read-only register and a read with side effects are asked about first', async ({ app }) => {
  await app.allowWrites();
  await app.edit(0x2f, '1');
  await expect(app.page.getByRole('dialog')).toContainText('read-only');
  await app.button('Write anyway').click();
  await expect(app.notice('wrote 0x01')).toBeVisible();

  await app.pick('demo-bridge');
  await app.cell(8).click();
  await app.page.getByRole('list', { name: 'Fields' }).getByRole('spinbutton').first().fill('1');
  await app.press('Enter');
  await expect(app.page.getByRole('dialog')).toContainText('clears the interrupt flags');
  await app.button('Cancel').click();
  await app.button('Read once').click();
  await expect(app.cell(8)).toHaveText('000000a5');
});

test("a driver's source is previewed, searched, reloaded and remembered, with the watch list", async ({
  app,
  launch,
  folder,
}) => {
  const file = path.join(folder, 'cam.c');
  fs.writeFileSync(file, DRIVER);
  await app.chooseInDialogs(file);
  await app.menu('loadMap');
  await app.page.getByText('1 line left out').click();
  await expect(app.page.getByRole('dialog')).toContainText(
    /2 registers[^]*SHUTTER16[^]*SCRATCH8[^]*CAM_SHUTTER_MAX/,
  );
  await app.button('Use this map').click();
  const names = app.page.getByRole('grid', { name: 'Named registers' });
  await expect(names.getByRole('row', { name: 'SHUTTER' })).toContainText('0100256');
  await app.press('Control+f');
  await app.page.keyboard.type('lines');
  await expect(names.getByRole('rowheader')).toHaveText(['SHUTTER', 'HEIGHT', 'FRAME_LENGTH']);
  await app.press('Enter');
  await app.press('Control+p');
  await app.button('Close the search').click();

  fs.writeFileSync(file, `${DRIVER}#define CAM_REG_COLUMNS CCI_REG16(0x20)\n`);
  await expect(names.getByRole('row', { name: 'COLUMNS' })).toContainText('640');
  await app.electron.close();

  const again = await launch();
  await again.button('Names').click();
  await expect(again.page.getByRole('row', { name: 'COLUMNS' })).toContainText('640');
  await again.page.getByRole('tab', { name: 'Watch' }).click();
  await expect(again.watched('SHUTTER').first()).toHaveText('256');
});

test('a register is named, given a field and marked not to be read, and saved as JSON', async ({
  app,
  folder,
}) => {
  await app.cell(0x55).click();
  await app.press('Control+n');
  await app.page.getByLabel('Name', { exact: true }).fill('PORT');
  await app.page.getByLabel('Note').fill('Seen to stall');
  await app.page.getByLabel('Fields, one a line').fill('LEVEL [9:8]');
  await app.page.getByLabel('Read it only on request').check();
  await app.button('Save').click();
  await expect(app.page.getByRole('alert')).toContainText('does not fit');
  await app.page.getByLabel('Fields, one a line').fill('LEVEL [3:2] 0=low, 3=high');
  await app.button('Save').click();
  await expect(app.page.getByRole('heading', { name: 'PORT' })).toBeVisible();
  await app.press('F5');
  await expect(app.cell(0x55)).toHaveAttribute('data-state', 'skipped');

  const file = path.join(folder, 'mine.json');
  await app.chooseInDialogs(file);
  await app.menu('saveMap');
  await expect(app.notice('Saved')).toBeVisible();
  expect(
    regscope(['--demo', '--map', file, 'read', 'demo-sensor', 'PORT.LEVEL', '--read-once']).stdout,
  ).toBe('PORT.LEVEL = 0x00 (low)\n');
  expect(regscope(['--demo', '--map', file, 'read', 'demo-sensor', '0x55']).stdout).toBe(
    '0x55 skipped\n',
  );
});

test('names work on the command line', ({ folder }) => {
  const file = path.join(folder, 'cam.h');
  fs.writeFileSync(file, DRIVER);
  expect(JSON.parse(regscope(['map', file]).stdout).registers[0]).toMatchObject({
    name: 'CAM_REG_SHUTTER',
    address: '0x10',
    size: 2,
    fields: [],
  });
  expect(regscope(['--demo', 'write', 'demo-sensor', 'SHUTTER=0x1234', '--map', file]).stdout).toBe(
    'SHUTTER: wrote 0x1234, reads 0x1234\n',
  );
  expect(regscope('--demo read demo-sleeper FRAME_LENGTH --keep-powered').stdout).toBe(
    'FRAME_LENGTH = 0x000465 (1125)\n',
  );
  expect(regscope('--demo write demo-sensor MODE.FORMAT=RAW 0x40[1:0]=3').stdout).toBe(
    'MODE.FORMAT: was 0x04, wrote 0x01, reads 0x01\n0x40[1:0]: was 0x80, wrote 0x83, reads 0x83\n',
  );
  expect(regscope('--demo write demo-sensor MODE.FORMAT=8').status).toBe(2);
  expect(regscope('--demo write demo-sensor BRIGHTNESS=1').stderr).toContain('--force');
  expect(regscope('--demo write demo-sensor BRIGHTNESS=1 --force').status).toBe(0);
});

test('watch streams CSV', () => {
  const { status, stdout } = regscope(
    '--demo watch bridge0 READ_COUNT 0x0c[0] --rate 200 --count 3',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^time,READ_COUNT,0x0c\[0\]\n0.000000,0,1\n[\d.]+,1,1\n[\d.]+,2,1\n$/);
  expect(regscope('--demo watch demo-decoder 5 --count 1')).toMatchObject({
    status: 1,
    stdout: 'time,0x05\n0.000000,\n',
  });
  expect(regscope('--demo watch bridge0 8').status).toBe(2);
});
