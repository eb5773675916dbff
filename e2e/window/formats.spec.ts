import { expect, test } from '../support/app';

const rows = (app) => app.page.getByRole('dialog').locator('tbody tr');
const frames = (app) => app.page.getByRole('group', { name: 'Frames' });

test('a size and a pixel format are chosen, shown first, set, and undone', async ({ app }) => {
  await app.press('Control+9');
  await app.button('Formats…').click();
  await expect(app.page.getByRole('dialog')).toContainText('Nothing to change');
  await app.page.getByRole('combobox', { name: 'Size' }).selectOption('320x240');
  await app.page.getByLabel('Pixel format of /dev/video0').selectOption('pRAA');
  await expect(rows(app)).toHaveText([/640x480.*320x240/, /RG10 640x480pRAA 320x240/]);
  await expect(app.button('Set the formats')).toBeDisabled();
  await app.button('Switch writes on').click();
  expect(
    (await app.request('readOnce', { chip: 'demo-sensor 1-0021', address: 0x20n })).value.value,
  ).toBe(2n);
  await app.button('Set the formats').click();
  await expect(app.page.getByRole('region', { name: 'What the drivers accepted' })).toContainText(
    'pRAA 320x240',
  );
  await app.press('Enter');

  await app.page.getByRole('tab', { name: 'Picture' }).click();
  await app.press('F12');
  await expect(frames(app)).toContainText('320x240 SRGGB10P');
  await app.press('Control+z');
  await expect(app.notice('cannot be changed while streaming')).toBeVisible();
  await app.press('F12');
  await app.press('Control+z');
  await expect(app.notice('Undone: the formats of /dev/video0')).toBeVisible();
  await app.press('F12');
  await expect(frames(app)).toContainText(/640x480 SRGGB10$/);
});

test('a stream that does not start for a mismatch is mended without a shell', async ({ app }) => {
  await app.allowWrites();
  await app.edit(0x20, '01');
  await app.press('F12');
  await app.button('Mend the pipeline…').click();
  await expect(rows(app)).toHaveText([/video0RG10 640x480RG10 384x480/]);
  await app.button('Set the formats').click();
  await app.button('Done').click();
  await expect(app.page.getByRole('group', { name: 'Problem' })).toHaveCount(0);
  await app.button('Stream').click();
  await expect(frames(app)).toContainText('384x480');
});

test('timing differences are no faults until a stream runs', async ({ app }) => {
  await app.allowWrites();
  await app.edit(0x2a, '04');
  await app.edit(0x80, '00');
  await app.press('Control+0');
  const figures = app.page.getByRole('group', { name: 'Figures' });
  await expect(figures.getByRole('note')).toContainText(/Frame length[^]*no result/);
  await expect(figures.locator('.failure-note')).toHaveCount(0);
  await app.edit(0x80, '03');
  await figures.getByRole('button', { name: 'Stream', exact: true }).click();
  await expect(figures.locator('.failure-note').first()).toContainText('Frame length');
});
