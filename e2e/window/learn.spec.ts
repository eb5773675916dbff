import fs from 'node:fs';
import path from 'node:path';
import { expect, ROOT, test } from '../support/app';
import { regscope } from '../support/cli';

const DRIVER = path.join(ROOT, 'shared/analysis/learn/fixtures/acme30.c');
const CHIP_FILE = path.join(ROOT, 'shared/formats/chips/fixtures/version-1.json');

const row = (app, name: string) =>
  app.page.getByRole('grid', { name: 'Named registers' }).getByRole('row', { name });

test('a driver dropped on a chip names its registers, here and for the commands', async ({
  app,
  folder,
}) => {
  await app.drop(DRIVER, app.page.getByRole('treeitem', { name: 'demo-sensor' }));
  const preview = app.page.getByRole('dialog');
  await expect(preview.getByRole('row', { name: /^ID/ })).toContainText(
    /0x00 reads 0xde30.*acme30\.c:\d+/,
  );
  await expect(preview).toContainText('does not say which reads change the chip');
  await expect(preview).toContainText('This driver does not name demo-sensor');
  await app.button(/^Save, then read/).click();
  await expect(app.notice('0xde30, as expected of acme30')).toBeVisible();
  await expect(row(app, 'EXPOSURE')).toContainText('0100');
  expect(regscope('--demo read 1:0x21 EXPOSURE --chip acme30', '', folder).stdout).toContain(
    '0x0100',
  );

  // An edit takes effect at once, and a slip in the editor changes nothing.
  const file = path.join(folder, 'config/regscope/chips/acme30.json');
  const edited = fs.readFileSync(file, 'utf8').replace(/\w*EXPOSURE/, 'SHUTTER');
  fs.writeFileSync(file, edited);
  await expect(row(app, 'SHUTTER')).toContainText('0100');
  fs.writeFileSync(file, edited.replace('"addressBytes": 1', '"addressBytes": "two"'));
  await expect(app.notice('i2c.addressBytes')).toBeVisible();
  await expect(row(app, 'SHUTTER')).toContainText('0100');
});

test('an address width that the source does not settle is asked for', async ({ app, folder }) => {
  const file = path.join(folder, 'acme30.c');
  const source = fs.readFileSync(DRIVER, 'utf8');
  fs.writeFileSync(file, source.replaceAll('i2c_smbus_', 'vendor_'));
  await app.chooseInDialogs(file);
  await app.pick('demo-scaler');
  await app.menu('learnChip');
  await expect(app.button('Save the chip')).toBeDisabled();
  await app.page.getByLabel('How many bits').selectOption('8 bits');
  await expect(app.page.getByRole('dialog')).toContainText('8 bits, as you said');

  expect(regscope(['learn', file], '', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--address-bits 16'),
  });
  expect(fs.readdirSync(path.join(folder, 'config/regscope/chips'))).toEqual([]);
});

test('a snapshot keeps its names and notes where the chip file is missing', async ({
  app,
  folder,
}) => {
  const [chip, snapshot] = ['chip.json', 'snapshot.json'].map((name) => path.join(folder, name));
  const registers = [{ name: 'GAIN', address: '0x13', note: 'too high indoors' }];
  fs.writeFileSync(
    chip,
    JSON.stringify({ ...JSON.parse(fs.readFileSync(CHIP_FILE, 'utf8')), registers }),
  );
  expect(regscope(`--demo dump 1:0x21 --chip ${chip} -o ${snapshot}`).status).toBe(0);
  expect(regscope(`convert ${snapshot} --to names`).stdout).toMatch(
    /GAIN +0x10 +16 # too high indoors/,
  );

  await app.drop(snapshot);
  await expect(app.button('Close file')).toBeVisible();
  await app.button('Names').click();
  await expect(row(app, 'EXPOSURE')).toContainText('0100');
});

test('an open file takes a map, and has it after a restart', async ({ app, folder, launch }) => {
  await app.openText('0x10: 0x12\n0x11: 0x34\n0x12: 0x56');
  await app.loadMap(path.join(folder, 'map.csv'), 'Address,Name\n0x11,SHUTTER\n');
  await expect(row(app, 'SHUTTER')).toContainText('34');
  await app.electron.close();
  await expect(row(await launch(), 'SHUTTER')).toContainText('34');
});

test('learning again keeps what the user added, and the earlier file', ({ folder }) => {
  const file = path.join(folder, 'config/regscope/chips/acme30.json');
  expect(regscope(['learn', DRIVER], '', folder).stdout).toMatch(
    /^Address +8 bits\n +acme30\.c:\d+/m,
  );
  const learnt = JSON.parse(fs.readFileSync(file, 'utf8'));
  learnt.i2c.readHazards = [{ addresses: '0x13', reason: 'reading it clears it' }];
  fs.writeFileSync(file, JSON.stringify(learnt));
  regscope(['learn', DRIVER], '', folder);
  expect(fs.readFileSync(`${file}.bak`, 'utf8')).toBe(JSON.stringify(learnt));
  expect(regscope('--demo read 1:0x21 0x13 --chip acme31', '', folder).stdout).toBe(
    '0x13 skipped\n',
  );
  expect(regscope(`convert ${file} --table acme30_qvga --to c`).stdout).toContain('0x23, 0xf0');
});

test('a pasted dump by name takes its addresses from the chip on screen', async ({ app }) => {
  await app.paste('EXPOSURE 0x0234\nRED_GAIN 0x51');
  await expect(app.page.getByRole('dialog')).toContainText('gives registers by name');
  await app.button(/^Use the names of demo-sensor/).click();
  await app.button('Open').click();
  await expect(app.cell(0x14)).toHaveText('51');
  await expect(app.cell(0x11)).toHaveText('34');
});

test("media-ctl's output opens as a pipeline, with its mismatch", async ({ app }) => {
  const entity = (name: string, pad: string, size: string, link: string) =>
    `- entity 1: ${name} (1 pad, 1 link)\n pad0: ${pad}\n [fmt:Y8_1X8/${size} field:none]\n ${link} [ENABLED]\n`;
  const text =
    entity('eye', 'Source', '640x480', '-> "csi":0') +
    entity('csi', 'Sink', '320x240', '<- "eye":0');
  await app.paste(text);
  await expect(app.page.getByText('disagrees in size')).toBeVisible();
  expect(regscope('pipeline -', text)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('MISMATCH'),
  });
});
