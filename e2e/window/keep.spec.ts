// The list of writes and the kept edits, which outlast a restart.
import { expect, test } from '../support/app';

const keptEdits = (app) => app.page.getByRole('region', { name: 'Kept edits' });
const status = (app) => app.page.getByRole('contentinfo');

async function makeTwoEdits(app) {
  await app.allowWrites();
  await app.edit(0x55, '07');
  await app.edit(0x56, '08');
  await expect(app.writes()).toHaveCount(2);
}

test('the writes of an earlier run can be exported, made again and applied, but not undone', async ({
  app,
  launch,
}) => {
  await makeTwoEdits(app);
  await app.electron.close();

  const again = await launch();
  await again.press('F5');
  await again.allowWrites();
  await again.page.getByRole('tab', { name: 'Writes 2' }).click();
  await expect(again.writes()).toHaveText([/0x56.*earlier run/, /0x55.*earlier run/]);
  await expect(again.button(/^Restore/)).toHaveCount(0);
  await again.press('Control+z');
  await expect(again.notice('no write to undo')).toBeVisible();

  await again.choose(again.writes().first(), 'Write again');
  await expect(again.cell(0x56)).toHaveText('08');
  await expect(again.cell(0x55)).toHaveText('00');

  await again.button('As code…').click();
  await again.page.getByLabel('What').selectOption({ index: 1 });
  await expect(again.page.locator('pre.code')).toContainText(/0x55, 0x07[^]*0x56, 0x08[^]*0x56/);
  await again.button('Open to apply…').click();
  await again.button('Open').click();
  await again.applyTo('demo-sensor 1-0021');
  await again.button(/^Write to/).click();
  await expect(again.writes()).toHaveCount(4);
  await again.pick('demo-sensor');
  await expect(again.cell(0x55)).toHaveText('07');

  await again.button('More for the writes').click();
  await again.entry('Clear the list').click();
  await again.button('Clear the list').click();
  await expect(again.writes()).toHaveCount(0);
  await again.electron.close();
  await expect(
    (await launch()).page.getByRole('tab', { name: 'Writes', exact: true }),
  ).toBeVisible();
});

test('a kept edit is written again by key after a restart, and after a stream start on request', async ({
  app,
  launch,
}) => {
  await makeTwoEdits(app);
  await app.button('Keep 0x55 = 0x07').click();
  await expect(keptEdits(app).getByRole('listitem')).toHaveText(['0x55 = 0x07']);
  await app.page.getByLabel('After each stream start').check();
  await expect(status(app)).toContainText('Kept edits follow each stream start');
  await app.electron.close();

  const again = await launch();
  await again.press('F5');
  await expect(again.page.getByLabel('After each stream start')).not.toBeChecked();
  await again.allowWrites();
  await again.press('Control+Shift+r');
  await expect(again.cell(0x55)).toHaveText('07');
  await expect(again.cell(0x56)).toHaveText('00');

  await again.page.getByLabel('After each stream start').check();
  await again.press('F12');
  await expect(again.writes().filter({ hasText: 'kept' })).toHaveCount(2);
  await status(again).getByRole('button', { name: 'Kept edits follow' }).click();
  await expect(again.page.getByLabel('After each stream start')).not.toBeChecked();
  await again.button('Stop keeping 0x55').click();
  await expect(keptEdits(again)).toHaveCount(0);
});

test('separate writes are explained once, and each such row is marked', async ({ app }) => {
  await app.allowWrites();
  await app.goTo('EXPOSURE');
  const decimal = app.page.getByRole('spinbutton', { name: 'Decimal' });
  for (const count of [1, 2]) {
    await decimal.press('ArrowUp');
    await expect(app.writes().filter({ hasText: '*' })).toHaveCount(count);
  }
  await expect(app.page.getByText('separate writes')).toHaveCount(1);
});
