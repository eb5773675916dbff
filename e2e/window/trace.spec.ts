import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const SENSOR = 'demo-sensor 1-0021';
const TRIM = 0x17;

const events = (app) => app.page.locator('.events [role=row]:not([aria-rowindex="1"])');
const control = (app, name) => app.page.getByRole('group', { name, exact: true });

test("the driver's writes flash in the grid, mark the plot, and overwrite an edit", async ({
  app,
}) => {
  await app.menu('traceCallers');
  await app.menu('toggleTrace');
  await expect(events(app).filter({ hasText: 'BRIGHTNESS' }).first()).toContainText(
    'demo_sensor_auto_exposure · kworker/0:1',
  );
  await expect(app.cell(TRIM)).toHaveAttribute('data-flash');
  await expect(app.cell(TRIM)).toHaveAttribute('data-state', 'seen');
  await expect(app.cell(0x13)).not.toHaveAttribute('data-state', 'seen');

  await app.allowWrites();
  await app.edit(TRIM, '55');
  await expect(app.notice()).toContainText('demo_sensor_auto_exposure overwrote it with 0x00');
  await app.button('Who wrote this?').click();
  await app.menu('toggleTrace');
  await app.page.getByLabel('Filter the events').fill('regscope');
  await expect(events(app)).toHaveText([/write0x170x55Regscope/]);
  await expect(app.page.getByText(/^1 of \d+ events$/)).toBeVisible();
  await app.button('Show all registers').click();
  await expect(events(app)).toHaveCount(0);

  await app.menu('toggleTrace');
  await app.cell(TRIM).click();
  await app.button('Watch 0x17').click();
  await expect(app.button('Stop watching 0x17')).toBeVisible();
  await app.press('F6');
  await expect(app.page.locator('.flag[data-kind=driver]').first()).toHaveAttribute(
    'title',
    /wrote 0x17 = 0x00/,
  );
});

test('a probe is traced, kept as a sequence, and compared with a table write by write', async ({
  app,
  folder,
}) => {
  await app.allowWrites();
  await app.menu('traceProbe');
  await app.button('Rebind and trace').click();
  await expect(app.page.getByRole('region', { name: 'The probe' })).toContainText(
    /is bound.*a read of 0x00 \(CHIP_ID\): it gave 0xde30.*clock cam_xclk went on [\d.]+ ms before/,
  );
  await app.menu('toggleTrace');
  await app.page.getByLabel('Filter the events').fill('gain');
  await expect(events(app).first()).toContainText('the driver, for Regscope');
  await app.menu('traceAsCode');
  await expect(app.page.locator('pre')).toContainText(/0x14, 0x48.*0x15, 0x40.*0x16, 0x52/s);
  await app.page.keyboard.press('Escape');
  const file = path.join(folder, 'probe.csv');
  await app.chooseInDialogs(file);
  await app.menu('saveTrace');
  await expect(app.notice()).toContainText(/Saved.*only what is shown: \d+ of \d+ events/);
  expect(regscope(['convert', file, '--to', 'csv']).stdout).toContain('0x15,0x40,1,write');

  await app.menu('openTrace');
  await app.button('Open').click();
  const opened = app.page.getByRole('region', { name: `Registers of ${SENSOR}` });
  await expect(opened.getByRole('row', { name: /GREEN_GAIN/ })).toHaveCount(1);
  await opened.getByRole('grid').focus();
  await app.openText(
    'struct regval t[] = { {0x15, 0x40}, {0x14, 0x48}, {0x16, 0x50}, {0x13, 0x10} };',
  );
  await app.button('Compare').click();
  await app.page.getByLabel('Side B').selectOption({ label: 'Trace 1' });
  await app.button('Compare now').click();
  await expect(app.page.getByRole('region', { name: 'Comparison' })).toContainText(
    '1 missing, 0 extra, 1 changed, 1 reordered, 1 the same',
  );
});

test('a control is set under the write guard, taken back, explained and named', async ({
  app,
  folder,
}) => {
  await app.page.getByRole('tab', { name: 'Controls' }).click();
  const exposure = control(app, 'exposure').getByLabel('Exposure', { exact: true });
  await exposure.fill('9999');
  await exposure.press('Enter');
  await expect(app.notice()).toContainText('Writes are off');
  await expect(exposure).toHaveValue('256');
  await app.allowWrites();
  await exposure.fill('9999');
  await exposure.press('Enter');
  await expect(exposure).toHaveValue('4095');
  await expect(app.cell(0x10)).toHaveAttribute('data-state', 'stale', { timeout: 2000 });
  await expect(app.writes()).toHaveText([/exposure2569999.*took 4095 instead of 9999/]);

  await app.menu('snapshotControls');
  const file = path.join(folder, 'bright.json');
  await app.chooseInDialogs(file);
  await app.menu('exportChip');
  await expect.poll(() => fs.existsSync(file)).toBe(true);
  expect(regscope(['--demo', 'diff', file, 'demo-sensor']).stdout).toContain(
    'control exposure: 4095 in A, 256 in B',
  );
  await app.button('Restore 256').click();
  await expect(exposure).toHaveValue('256');

  await app.request('setControl', { chip: SENSOR, id: 0x9f0903, value: 2n });
  await expect(control(app, 'test_pattern').getByRole('combobox')).toHaveValue('2');
  await app.button('Explain Test Pattern').click();
  await app.button('Explain').click();
  await expect(app.page.getByRole('dialog')).toContainText(/0x18\[5:4\].*test_pattern << 4/);
  await app.button('Name them after the control').click();
  await expect(control(app, 'test_pattern').getByRole('combobox')).toHaveValue('2');
  await app.page.getByRole('tab', { name: 'Inspector' }).click();
  await app.cell(0x18).click();
  await expect(app.page.getByRole('complementary', { name: 'Inspector' })).toContainText(
    'TEST_PATTERN',
  );
});

test('a pasted trace of a chip that does not answer opens, with nothing to apply', async ({
  app,
}) => {
  const lines = [
    'i2c_write: i2c-4 #0 a=036 f=0000 l=2 [30-0a]',
    'i2c_read: i2c-4 #1 a=036 f=0001 l=1',
    'i2c_result: i2c-4 n=2 ret=-121',
  ];
  await app.openText(lines.map((line) => `modprobe-9 [000] ..... 1.5: ${line}\n`).join(''));
  await expect(events(app)).toHaveText([/read0x300ano answer \(EREMOTEIO\)modprobe/]);
  await expect(app.page.locator('.event-bar')).toContainText('1 event at 0x36');
  await expect(app.button('Apply…')).toBeDisabled();
});

test('the command traces while another runs, whose output goes to stderr', () => {
  const command = ['sh', '-c', 'echo hello; sleep 0.3; exit 3'];
  const traced = regscope(['--demo', 'trace', 'demo-sensor', '--to', 'csv', '--', ...command]);
  expect(traced.status).toBe(1);
  expect(traced.stderr).toMatch(/hello.*status 3/s);
  expect(traced.stdout).toMatch(
    /^time,kind,chip,address,value,.*\n[\d.]+,read,demo-sensor 1-0021,0x2f,/,
  );
  expect(regscope(['--demo', 'trace', 'demo-sensor', '--probe'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--confirm-rebind'),
  });
  expect(regscope(['--demo', 'trace', 'demo-bridge']).stderr).toContain('is not on I2C');
  expect(
    regscope(['--demo', 'controls', 'demo-sensor', 'exposure=5', 'pixel_rate=1']),
  ).toMatchObject({ status: 2, stdout: '' });
});
