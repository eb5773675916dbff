import { expect, test } from '../support/app';

test('a check says what it does, needs writes, shows its evidence, and joins the report', async ({
  app,
}) => {
  await app.menu('toggleStream');
  await app.page.getByRole('tab', { name: 'Controls' }).click();
  const exposure = app.page.getByRole('textbox', { name: 'Exposure' });
  await expect(exposure).toHaveValue('256');
  await app.button('Check…').click();
  const dialog = app.page.getByRole('dialog');
  await expect(dialog).toContainText('sets its controls and modes');
  await dialog.getByRole('button', { name: 'Switch writes on' }).click();
  await app.button('Stop the picture and check').click();
  await expect(dialog.getByRole('status')).toHaveText(/^1 fail, 3 advice/);
  const first = dialog.getByRole('group').first();
  await expect(first.getByText(/the maximum is 4095/).first()).toBeVisible();
  await expect(first).toContainText(/To change: .*See libcamera/);
  await app.button('Copy as text').click();
  await expect
    .poll(() => app.clipboard())
    .toMatch(/^Regscope check of demo-sensor.*\nFAIL {2}exposure-range\n/s);

  await dialog.getByLabel('With a stream').check();
  await app.button('Check').click();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(dialog.getByRole('status')).toHaveText(/^1 fail/);
  await app.press('Escape');
  await expect(exposure).toHaveValue('256');
  await expect(app.page.getByRole('tab', { name: 'Writes 2' })).toBeVisible();

  await app.menu('saveReport');
  await app.button('Collect').click();
  await expect(dialog.getByRole('group', { name: 'summary.txt' })).toContainText(
    /Driver check.*exposure-range fails/s,
  );
});
