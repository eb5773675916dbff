import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from '../support/app';

test('a report is shown before it is saved, and opens as a board that compares with the live one', async ({
  app,
  folder,
  launch,
}) => {
  const file = path.join(folder, 'case.zip');
  await app.menu('toggleTrace');
  await app.allowWrites();
  await app.edit(0x50, '5a');
  await app.menu('toggleStream');
  await expect(app.page.getByLabel('Mean', { exact: true })).toHaveText(/\d/);

  await app.menu('saveReport');
  const dialog = app.page.getByRole('dialog');
  await dialog.getByLabel('Wake sleeping chips').check();
  await app.button('Collect').click();
  const summary = dialog.getByRole('group', { name: 'summary.txt' });
  await expect(summary).toContainText(
    /Timing.*demo-sleeper 1-0010: [\d,]+ read.*Trace.*1 change.*Last frame/s,
  );
  await dialog.getByRole('checkbox', { name: 'Timing' }).uncheck();
  await expect(summary).not.toContainText('Timing');
  await app.chooseInDialogs(file);
  await app.button('Save…').click();
  await expect(app.notice('Saved')).toBeVisible();
  await expect(app.page.getByRole('treeitem', { name: 'demo-sleeper' })).toContainText(
    'Powered down',
  );
  expect(Object.keys(unzipSync(fs.readFileSync(file))).join(' ')).toBe(
    'summary.txt diagnosis.txt receiver.txt pipeline.txt controls.txt snapshot.json trace.csv writes.txt frame.png report.json',
  );

  await app.edit(0x50, '5b');
  await app.drop(file);
  const view = app.page.getByRole('region', { name: 'Report' });
  await view.getByRole('combobox').selectOption('writes.txt');
  await expect(view).toContainText('0x5a');
  await view.getByRole('combobox').selectOption('frame.png');
  await expect(view.getByRole('img', { name: 'The frame' })).toHaveAttribute('width', /^\d{3}$/);
  await app.page.getByRole('treeitem', { name: 'demo-sensor' }).last().click();
  await expect(app.cell(0x50)).toHaveText('5a');
  await app.menu('compare');
  await app.button('Compare now').click();
  await expect(app.page.getByRole('row', { name: /0x50/ })).toContainText(/5a.*5b|5b.*5a/);

  await app.pick('Report');
  await app.electron.close();
  const again = await launch();
  await again.button('Open its trace').click();
  await expect(again.page.getByRole('dialog')).toContainText('Regscope trace');
});
