import { expect, test } from '../support/app';
import { regscope } from '../support/cli';
import { withPkexec } from '../support/pkexec';

test('a sleeping sensor says so, and answers once it is kept powered', async ({ app }) => {
  await app.pick('demo-sleeper');
  await expect(app.page.getByRole('heading', { name: 'This chip is powered down' })).toBeVisible();
  await expect(app.page.locator('.value[data-address], .failure-note')).toHaveCount(0);
  const details = app.page.getByRole('region', { name: 'Details' });
  await expect(details).toContainText('0x10 (8-bit: 0x20 write, 0x21 read)');
  await app.button('Keep powered').click();
  await expect(app.page.getByText('driver owns this chip')).toBeVisible();
  const inTree = app.page.getByRole('treeitem', { name: 'demo-sleeper' });
  await expect(inTree).toContainText('Kept powered');
  await expect(app.cell(1)).toHaveText('19');
  await details.getByLabel('Keep powered').click();
  await expect(details).toContainText('suspended');
  await expect(inTree).toContainText('Powered down');

  await app.button('Try to read it anyway').click();
  await expect(app.cell(1)).toHaveText('!!');
  await app.cell(1).hover();
  await expect(app.page.getByRole('tooltip')).toContainText(/powered down.*ENXIO/);
  await expect(app.page.locator('.app')).not.toContainText(/[ (]--[a-z]{3}/);
});

test('the diagnosis lists what blocks each chip, with the button that fixes it', async ({
  app,
}) => {
  await app.menu('doctor');
  const sleeper = app.page.getByRole('region', { name: 'demo-sleeper' });
  await expect(sleeper).toContainText(/powered down.*no callback.*\/dev\/i2c-1/);
  await expect(app.page.locator('.app')).not.toContainText(/[ (]--[a-z]{3}/);
  await sleeper.getByRole('button', { name: 'Keep powered' }).click();
  await expect(sleeper).toContainText('reachable through I2C');
});

test('the route can be overridden', async ({ app }) => {
  await app.page.getByLabel('Route').selectOption('i2c');
  await expect(app.page.getByRole('treeitem', { name: 'demo-sensor' })).toContainText('I2C');
  await expect(app.cell(0)).toHaveText('de');
});

test('a chip added by hand asks for its width, and an EEPROM for a confirmation', async ({
  app,
}) => {
  await app.menu('addChip');
  await app.page.getByLabel('Bus and 7-bit address').fill('1:0xa0');
  await app.press('Enter');
  await expect(app.page.getByRole('alert')).toContainText('use 0x50');
  await app.page.getByLabel('Bus and 7-bit address').fill('1:0x50');
  await app.press('Enter');
  await app.giveRanges('0-ff');
  await expect(app.page.getByRole('alert')).toContainText('Choose the address width');
  await app.page.getByLabel('Address width').selectOption('8');
  await app.button('Show registers').click();
  await expect(app.cell(0)).toHaveText('44');

  await app.allowWrites();
  await app.edit(0, '55');
  await app.button('Cancel').click();
  await app.page.getByRole('tab', { name: 'Writes' }).click();
  await expect(app.page.locator('[data-tab=writes]')).toContainText('Nothing has been written');
  await app.edit(0, '55');
  await app.button('Write to the EEPROM').click();
  await expect(app.cell(0)).toHaveText('55');
  await app.button('Remove from the list').click();
  await expect(app.page.getByRole('treeitem', { name: '1-0050' })).toHaveCount(0);
});

test('a cancelled password prompt leaves the window usable', async ({ launch, folder }) => {
  const app = await launch(['--demo'], withPkexec(folder, 'exit 126'));
  await app.menu('authorise');
  await expect(app.notice(/cancelled/i)).toBeVisible();
  await app.pick('demo-bridge');
  await expect(app.cell(0)).toHaveText('de30b01d');
});

test('an accepted prompt moves the window to the helper', async ({ launch, folder }) => {
  const app = await launch(['--demo'], withPkexec(folder));
  await app.menu('authorise');
  await expect(app.button('Host: This machine, as root')).toBeVisible();
  await expect(app.page.getByRole('contentinfo')).toContainText('Linux');
});

test('a host name that could be an option is refused', async ({ app }) => {
  await app.connectTo('-oProxyCommand=true');
  await expect(app.page.getByRole('dialog').getByRole('alert')).toBeVisible();
  expect(regscope(['chips', '--ssh=-oProxyCommand=true']).status).toBe(2);
});

test('the commands diagnose, keep powered, and ask for what they cannot know', () => {
  expect(regscope('--demo doctor').stdout).toMatch(
    /demo-sleeper 1-0010: powered down[^]*--keep-powered/,
  );
  expect(regscope('--demo read demo-sleeper 0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('powered down'),
  });
  expect(regscope('--demo read demo-sleeper 0-1 --keep-powered').stdout).toBe(
    '0x00 = 0x0d\n0x01 = 0x19\n',
  );
  expect(regscope('--demo read 1:0x50 0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--address-bits'),
  });
  expect(regscope('--demo write 1:0x50 0=1 --address-bits 8').status).toBe(2);
  expect(regscope('--demo write 1:0x50 0=1 --address-bits 8 --confirm-eeprom').status).toBe(0);
  expect(regscope('--demo diff 1:0x50 1:0x51 --only 0-3 --address-bits 8').stderr).toContain(
    '4 failed',
  );
  expect(regscope('--demo read 7:0x50 0 --address-bits 8').stderr).toContain('no I2C bus 7');
  expect(regscope('--demo read bridge0 0 --via i2c').stderr).toContain('no I2C route');
});
