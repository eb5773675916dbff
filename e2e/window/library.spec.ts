import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { regscope } from '../support/cli';

const table = (inBankOne: string) => `static const struct regval init[] = {
  {0xff, 0x01}, {0x12, ${inBankOne}}, {0xff, 0x00}, {0x12, 0x40},
};`;

test('identify says whether the ID is the expected one', () => {
  expect(regscope('--demo identify demo-sensor')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('CHIP_ID = 0xde30, as expected'),
  });
  const wrong = regscope('--demo identify 1:0x21 --chip ov7670 --via i2c --json');
  expect(wrong.status).toBe(1);
  expect(JSON.parse(wrong.stdout)).toMatchObject({ matches: false });
  expect(regscope('convert - --chip mipi-ccs-1.0', '0x0100: 0x01').status).toBe(0);
  expect(regscope('--demo identify demo-sensor --chip imx2199')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('imx2199'),
  });
});

test('library lists the chips, and prints a map that reads back', () => {
  expect(regscope('library').stdout).toMatch(/^ov64a40\b/m);
  const { stdout } = regscope('library ov2640');
  const { registers } = JSON.parse(stdout);
  expect(registers.find(({ name }) => name === 'COM7')).toMatchObject({ page: 1, address: '0x12' });
  expect(JSON.parse(regscope('map -', stdout).stdout).registers).toEqual(registers);
});

test('two tables that differ on one page are different', ({ folder }) => {
  const [a, b] = ['0x00', '0x02'].map((value) => {
    const file = path.join(folder, `${value}.c`);
    fs.writeFileSync(file, table(value));
    return file;
  });
  for (const option of ['--chip ov2640', '--page-register 0xff']) {
    const { status, stdout } = regscope(`diff ${a} ${b} ${option}`);
    expect([status, stdout]).toEqual([1, expect.stringContaining('1:0x12')]);
    expect(stdout).not.toContain('0:0x12');
  }
});

test('a file takes its names and pages from the library', async ({ app }) => {
  await app.openText(table('0x02'));
  await app.page.getByLabel('Names from').selectOption({ label: 'ov2640' });
  await expect(app.page.locator('.steps')).toContainText('COM7');
  await app.button('Hex').click();
  await expect(app.cell(0x12, 1)).toHaveText('02');
  await expect(app.cell(0x12, 0)).toHaveText('40');
});

test('a chip is identified, and can be given another entry', async ({ app }) => {
  await app.button('Identify').click();
  await expect(app.notice('CHIP_ID = 0xde30, as expected')).toBeVisible();

  await app.menu('addChip');
  await app.page.getByLabel('Bus and 7-bit address').fill('1:0x50');
  await app.press('Enter');
  await app.button('Choose it from the library…').click();
  await app.page.getByRole('dialog').getByRole('combobox').selectOption('lm3560');
  await app.button('Use this chip').click();
  await expect(app.cell(0x10)).toHaveAttribute('data-state', 'live');
  await expect(app.cell(0xd0)).toHaveAttribute('data-state', 'skipped');
});
