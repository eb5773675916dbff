import { expect, test } from './support/app';

test('nothing is written while writes are off, even by a page that tries', async ({ app }) => {
  await app.edit(0x13, '20');
  await expect(app.notice('Writes are off')).toBeVisible();
  const forced = await app.page.evaluate(() =>
    window.regscope.request('write', { chip: 'demo-sensor 1-0021', address: 0x13n, value: 0x20n }),
  );
  expect(forced).toMatchObject({ ok: false, failure: { cause: 'Writes are off' } });
  await app.press('F5');
  await expect(app.cell(0x13)).toHaveText('10');
});

test('an edit is written, read back and listed, and its earlier value can be written again', async ({
  app,
}) => {
  await app.allowWrites();
  await app.edit(0x13, '2a');
  await expect(app.cell(0x13)).toHaveText('2a');
  const rows = app.page.locator('[data-tab=writes] tbody tr');
  await expect(rows).toHaveText([/0x130x100x2a wrote 0x2a, reads 0x2a/]);
  await app.button('Restore 0x10').click();
  await expect(app.cell(0x13)).toHaveText('10');
  await expect(rows).toHaveCount(2);
});

test('a read-back that differs is told, and a value too wide is refused', async ({ app }) => {
  await app.allowWrites();
  await app.edit(2, 'aa');
  await expect(app.notice('wrote 0xaa, reads 0x02')).toBeVisible();
  await app.edit(0x13, '123');
  await expect(app.notice('too wide')).toBeVisible();
  await expect(app.cell(0x13)).toHaveText('10');
  await expect(app.page.locator('[data-tab=writes] tbody tr')).toHaveCount(1);
});

test('a poll leaves a draft alone, and Escape or leaving drops it', async ({ app }) => {
  await app.allowWrites();
  await app.button('Live').click();
  await app.cell(5).click();
  await app.page.keyboard.type('7');
  const seen = await app.cell(0x2f).innerText();
  await expect(app.cell(0x2f)).not.toHaveText(seen);
  await expect(app.page.locator('.draft')).toHaveText('7');
  await app.press('Escape');
  await app.page.keyboard.type('8');
  await app.press('Tab');
  await expect(app.page.locator('.draft')).toHaveCount(0);
  await expect(app.page.locator('[data-tab=writes]')).toContainText('Nothing has been written');
});

test('clicked bits make a draft, which Write sends', async ({ app }) => {
  await app.allowWrites();
  await app.cell(0x13).click();
  await app.button('Bit 0').click();
  await app.button('Bit 4').click();
  await expect(app.page.getByLabel('Hex', { exact: true })).toHaveValue('0x01');
  await expect(app.cell(0x13)).toHaveText('10');
  await app.button('Write').click();
  await expect(app.cell(0x13)).toHaveText('01');
});

test('another host begins with writes off', async ({ app }) => {
  await app.allowWrites();
  await app.menu('useLocal');
  await expect(app.button('Writes: off')).toBeVisible();
});
