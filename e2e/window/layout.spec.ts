// How the panes share a laptop's screen.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';

const boxOf = (app, selector) => app.page.locator(selector).first().boundingBox();
const dockHeight = async (app) => (await boxOf(app, '[data-panel]#dock')).height;
const tab = (app, name) => app.page.getByRole('tab', { name });

test.beforeEach(({ app }) => app.resize(1366, 768));

test('the lower pane takes room only while it has something to show, or was opened', async ({
  app,
}) => {
  await expect.poll(() => dockHeight(app)).toBeLessThan(35);
  await app.allowWrites();
  await app.edit(0x55, '01');
  await expect.poll(() => dockHeight(app)).toBeGreaterThan(150);
  const open = await dockHeight(app);
  await app.press('Alt+4');
  await app.edit(0x55, '02');
  await expect(tab(app, 'Writes 2')).toBeVisible();
  expect(await dockHeight(app)).toBeLessThan(35);
  await tab(app, 'Trace').click();
  await expect(app.button('Trace this chip')).toBeVisible();
  await expect.poll(() => dockHeight(app)).toBeCloseTo(open, 0);
});

test('hidden panes stay hidden after a restart, and come back when they are needed', async ({
  app,
  launch,
}) => {
  await app.button('Chip tree').click();
  await app.press('Alt+3');
  await expect.poll(async () => (await boxOf(app, '.registers')).width).toBeCloseTo(1366, -1);
  await app.electron.close();

  const again = await launch();
  await expect(again.page.locator('.registers')).toBeVisible();
  await expect(again.page.locator('.tree, .inspector')).toHaveCount(0);
  await again.press('Control+1');
  await expect(again.page.getByRole('treeitem', { selected: true })).toBeFocused();
  await again.press('Control+n');
  await expect(again.page.locator('#register-name')).toBeFocused();
});

test('beside the picture there are 16 columns and meanings, and the picture can be enlarged', async ({
  app,
}) => {
  await app.press('F12');
  await expect(app.page.getByRole('group', { name: 'Frames' })).toBeVisible();
  await expect(app.page.getByRole('columnheader', { name: '0f' })).toBeVisible();
  await app.button('Names').click();
  expect((await boxOf(app, '.names .words')).width).toBeGreaterThan(150);

  const small = await boxOf(app, '.picture-stage');
  await app.button('Enlarge the picture').click();
  await expect.poll(async () => (await boxOf(app, '.picture-stage')).width).toBeGreaterThan(1000);
  await tab(app, 'Controls').click();
  await expect(app.page.locator('.controls')).toContainText('Analogue Gain');
  await app.press('Control+2');
  await expect(app.page.locator('.names')).toBeFocused();
  await app.press('Alt+8');
  await expect
    .poll(async () => (await boxOf(app, '.picture-stage')).width)
    .toBeCloseTo(small.width, -1);
});

test("the name form's buttons are in view above an open lower pane", async ({ app }) => {
  await tab(app, 'Watch').click();
  await app.press('Control+n');
  for (const name of ['Save', 'Cancel'])
    await expect(app.button(name)).toBeInViewport({ ratio: 1 });
});

test('a notice is wide, covers neither tips nor registers, and causes no read when it goes', async ({
  app,
}) => {
  await app.pick('demo-bridge');
  await expect(app.cell(0)).toHaveText('de30b01d');
  const before = await boxOf(app, '[data-address]');
  await app.edit(0x1c, '1');
  const notice = await app.notice('Writes are off').boundingBox();
  const last = await app.page.locator('[data-address]').last().boundingBox();
  expect(notice.width).toBeGreaterThan(1000);
  expect(last.y + last.height).toBeLessThanOrEqual(notice.y);
  expect(await boxOf(app, '[data-address]')).toEqual(before);
  await expect(app.page.getByRole('region', { name: 'Things to try' })).toBeVisible();

  await expect(app.cell(0)).toHaveAttribute('data-state', 'stale', { timeout: 15_000 });
  await expect(app.page.locator('.notice')).toHaveCount(0);
  await app.edit(0x1c, '1');
  await app.button('Dismiss').click();
  await app.page.waitForTimeout(300);
  await expect(
    app.page.locator('.grid [data-address]:not([data-state=stale], [data-state=skipped])'),
  ).toHaveCount(0);
});

test('the status bar says what is read, and Live is the one switch', async ({ app }) => {
  const status = app.page.getByRole('contentinfo');
  await expect(status).toContainText('Not reading');
  await expect(app.page.locator('.inspector .state')).toHaveText(/^read \d\d:\d\d:\d\d$/);
  await expect(app.page.getByLabel('Sample rate')).toHaveCount(0);
  await app.pin('GAIN');
  await app.press('F6');
  await expect(status).toContainText(/Reading 1 pin at [\d.]+ Hz/);
  await app.button('Live').click();
  await expect(status).toContainText('Not reading');
  await app.page.getByLabel('Sample rate').selectOption('20');
  await app.button('Live').click();
  await expect(status).toContainText(
    /Reading \d+ registers on screen at .* Hz, and 1 pin at .* Hz/,
  );

  await expect(app.page.getByText('The read failed')).toBeHidden();
  await app.button('Legend').click();
  await expect(app.page.getByText('The read failed')).toBeVisible();
});

test('what is of little use is folded away', async ({ app, folder }) => {
  await expect(app.page.getByRole('treeitem', { name: 'demo-scaler' })).toContainText(
    'No registers',
  );
  await app.menu('doctor');
  const scaler = app.page.getByRole('region', { name: 'demo-scaler' });
  await app.page.getByText('1 chip without registers').waitFor();
  await expect(scaler).toHaveCount(0);
  await app.page.getByText('1 chip without registers').click();
  await expect(scaler).toContainText('no callback');

  await app.pick('Overlay capture');
  const flags = app.page.getByRole('region', { name: 'Flags' });
  await expect(flags.getByRole('switch').first()).toBeEnabled();
  await expect(flags.getByRole('switch', { disabled: true })).toHaveCount(0);
  await flags.getByText('that cannot be set here').press('Enter');
  await expect(flags.getByRole('switch', { disabled: true }).first()).toBeVisible();

  const file = path.join(folder, 'map.csv');
  fs.writeFileSync(file, 'address,name\n0x55,TRIM\nsoon,LATER\n');
  await app.pick('demo-sensor');
  await app.chooseInDialogs(file);
  await app.menu('loadMap');
  await expect(app.page.getByRole('dialog')).not.toContainText('LATER');
  await app.page.getByText('1 line left out').click();
  await expect(app.page.getByRole('dialog')).toContainText('LATER');
});

test('the whole toolbar fits the smallest window, with both rates in it', async ({ app }) => {
  await app.resize(1024, 640);
  await app.pin('GAIN');
  await expect(app.page.getByLabel('Sample rate')).toBeVisible();
  await expect(app.button('All commands')).toBeInViewport({ ratio: 1 });
});

test('a 16-bit address has four digits in every view', async ({ app }) => {
  await app.pick('demo-sleeper');
  await app.button('Keep powered').click();
  await app.allowWrites();
  await app.goTo('0x15a');
  await app.button('Set baseline').click();
  await app.page.getByRole('treeitem', { name: 'Baseline' }).waitFor();
  await app.edit(0x15a, 'a3');
  await expect(app.writes()).toContainText('0x015a');
  await expect(app.page.locator('.inspector')).toContainText('0x015a');
  // The baseline's bar and the lower pane have both appeared, and the cursor is still in view.
  await expect(app.page.getByRole('rowheader', { name: '0150' })).toBeVisible();
  await app.cell(0x15a).hover();
  await expect(app.page.getByRole('tooltip')).toContainText('0x015a');
  await expect(app.page.locator('.app')).not.toContainText('0x15a');
  await app.button('Show all changes').click();
  await expect(app.page.locator('.differences')).toContainText('0x015a');
});
