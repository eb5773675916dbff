import { expect, test } from '../support/app';

const menuItem = (app, id) =>
  app.electron.evaluate(({ Menu }, command) => {
    const { enabled, checked } = Menu.getApplicationMenu().getMenuItemById(command);
    return { enabled, checked };
  }, id);

test('the palette runs commands by a few letters, and says why one does not apply', async ({
  app,
}) => {
  const options = app.page.getByRole('option').and(app.page.locator('.palette *'));
  await app.press('Control+Shift+p');
  await app.page.keyboard.type('base');
  await expect(options.first()).toContainText('Set baselineCompareCtrl+B');
  await app.press('Enter');
  await expect(app.button('Show all changes')).toBeVisible();

  await app.button('All commands').click();
  await app.page.keyboard.type('overlay on');
  await expect(options.first()).toContainText('Pick an overlay on the left first');
  await app.press('Enter');
  await app.page.getByRole('combobox', { name: 'Command' }).fill('bridge');
  await options.first().click();
  await expect(app.cell(0)).toHaveText('de30b01d');
  await app.press('Control+Shift+p');
  await app.page.keyboard.type('stride\n');
  await expect(app.page.locator('#grid-cursor')).toHaveAttribute('data-address', '0x1c');
});

test('menus show check marks, and disable what does not apply', async ({ app }) => {
  const expectItem = (id, state) => expect.poll(() => menuItem(app, id)).toMatchObject(state);
  await expectItem('toggleWrites', { checked: false });
  await expectItem('useDemo', { checked: true });
  await expectItem('undo', { enabled: false });
  await app.allowWrites();
  await app.edit(0x13, '11');
  await app.button('Names').click();
  await expectItem('toggleWrites', { checked: true });
  await expectItem('undo', { enabled: true });
  await expectItem('showNames', { checked: true });
  // A click that comes to nothing must leave no mark.
  await app.menu('useSsh');
  await app.press('Escape');
  await expectItem('useSsh', { checked: false });

  await app.button('Host: Demo board').click();
  await expect(app.entry('Demo board')).toBeChecked();
  await app.entry('Diagnose access').click();
  await expectItem('exportChip', { enabled: false });
  await app.button('Snapshot').click();
  await expect(app.entry('Export chip')).toBeDisabled();
  await app.press('Escape');
  await app.press('Control+s');
  await expect(app.notice('Pick a chip on the left first')).toBeVisible();
  await app.pick('demo-bridge');
  await expect(app.page.locator('.notice')).toHaveCount(0);
});

test('messages cover no control, carry their button, and go when they stop being true', async ({
  app,
}) => {
  await app.resize(1024, 640);
  const { x, y, width } = await app.page.getByRole('grid').boundingBox();
  await app.edit(0x13, '2');
  await app.notice('Writes are off').getByRole('button', { name: 'Switch writes on' }).click();
  await expect(app.button('Writes: on')).toBeVisible();
  await expect(app.page.locator('.notice')).toHaveCount(0);

  await app.edit(2, 'aa');
  await app.edit(0x13, '123');
  await expect(app.notice('too wide')).toBeVisible();
  await app.press('Control+Shift+z');
  await expect(app.page.locator('.notice')).toHaveCount(3);
  const covered = await app.page.evaluate(() =>
    [...document.querySelectorAll('.notice')].flatMap((notice) => {
      const { left, right, top } = notice.getBoundingClientRect();
      return [left + 4, right - 4]
        .flatMap((x) => document.elementsFromPoint(x, top + 8))
        .filter((element) => !notice.contains(element) && !element.contains(notice))
        .map((element) => element.outerHTML);
    }),
  );
  expect(covered).toEqual([]);
  // The grid gives up height to the messages, but no cell moves from under the pointer.
  expect(await app.page.getByRole('grid').boundingBox()).toMatchObject({ x, y, width });

  await app.edit(2, '2');
  await expect(app.notice(/too wide|reads 0x02/)).toHaveCount(0);
});

test('a cure that is a flag on the command line is a button in the window', async ({ app }) => {
  await app.allowWrites();
  await app.pick('demo-sleeper');
  await app.button('Try to read it anyway').click();
  await app.edit(0x10, '1');
  await expect(app.notice('powered down')).toBeVisible();
  await expect(app.page.locator('.app')).not.toContainText(/[ (]--[a-z]{3}/);
  await app.page.locator('.registers').getByRole('button', { name: 'Keep powered' }).click();
  await expect(app.cell(0)).toHaveText('0d');
  await expect(app.notice('powered down')).toHaveCount(0);
});

test('the manual is under Help, with its pictures and links to its other pages', async ({
  app,
}) => {
  await app.menu('manual');
  const page = app.page.getByRole('article');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Tutorial');
  const loadedPictures = (images) => images.filter((image) => image.naturalWidth > 0).length;
  await expect.poll(() => page.getByRole('img').evaluateAll(loadedPictures)).toBe(6);
  await page.getByRole('link', { name: 'connect a real board' }).click();
  await page.getByRole('link', { name: 'Boards' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Boards');
  await app.button('The window').click();
  await page.getByRole('link', { name: 'file formats' }).first().click();
  await expect(page.getByRole('heading', { name: 'Maps' })).toBeInViewport();
  await app.button('Getting access').click();
  await expect(page).toContainText('CONFIG_VIDEO_ADV_DEBUG');
});

test('the demo board has six things to try in view, which work', async ({ app }) => {
  await app.resize(1024, 640);
  const tips = app.page.getByRole('region', { name: 'Things to try' }).locator('.tip');
  await expect(tips).toHaveCount(6);
  for (const tip of await tips.all()) await expect(tip).toBeInViewport({ ratio: 1 });
  await tips.nth(1).click();
  await expect(app.watched('BRIGHTNESS').nth(3)).toHaveText(/[1-9]/);
  await tips.nth(3).click();
  await expect(app.cell(0x05)).toHaveAttribute('data-differs');
  await tips.nth(2).click();
  await app.button('Switch writes on').click();
  await expect(app.notice('PageUp')).toBeVisible();
  await app.press('PageUp');
  await expect(app.cell(0x11)).toHaveText('10');
  await app.press('Control+z');
  await expect(app.cell(0x11)).toHaveText('00');
  await app.press('Escape');
  await tips.nth(4).click();
  await expect(app.page.locator('.events')).toContainText('BRIGHTNESS');
  await app.button('Hide the things to try').click();
  await expect(tips).toHaveCount(0);
});
