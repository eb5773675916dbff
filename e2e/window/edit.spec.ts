import { expect, test } from '../support/app';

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
  await app.page.getByRole('tab', { name: 'Writes' }).click();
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
