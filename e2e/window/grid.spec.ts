import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';

const SCATTERED = [0x3000, 0x3002, 0x3005, 0x3009, 0x3010, 0x3014, 0x3444]
  .map((address, index) => `#define CAM_REG_R${index} 0x${address.toString(16)}`)
  .join('\n');

const tooltip = (app) => app.page.getByRole('tooltip');
const names = (app) => app.page.getByRole('grid', { name: 'Named registers' });
const nameRow = (app, name) =>
  names(app)
    .getByRole('row')
    .filter({ has: app.page.getByText(name, { exact: true }) });
const cursor = (app) => app.page.locator('#grid-cursor');

test("a map's scattered registers share their rows, and a jump is marked", async ({
  app,
  folder,
}) => {
  await app.pick('demo-sleeper');
  await app.button('Keep powered').click();
  const file = path.join(folder, 'cam.h');
  fs.writeFileSync(file, SCATTERED);
  await app.chooseInDialogs(file);
  await app.press('Control+m');
  await expect(app.page.getByRole('dialog').getByRole('row').nth(1)).toHaveText(
    '0x3000CAM_REG_R0unknown',
  );
  await app.button('Use this map').click();
  await app.button('Hex').click();
  await app.page.getByRole('grid').press('Control+End');
  const rows = await app.page.getByRole('rowheader').allTextContents();
  expect(rows.slice(-4)).toEqual(['0ff0', '3000', '3010', '3440']);
  await expect(app.page.locator('[data-jump] [role=rowheader]')).toHaveText(['3000', '3440']);

  await app.cell(0x3002).click();
  await app.press('ArrowRight');
  await expect(cursor(app)).toHaveAttribute('data-address', '0x3005');
  await app.page.locator(`[data-absent="${0x3001}"]`).hover();
  await expect(tooltip(app)).toHaveText('0x3001 is outside the ranges shown');
});

test('what a file lacks is blank however long the gap, and is not counted', async ({ app }) => {
  await app.openText('0x00: 0x01\n0x03: 0x02\n0x0f: 0x03\n0x85: 0x04\n');
  await expect(app.page.locator('.grid [data-address]')).toHaveText(['01', '02', '03', '04']);
  await expect(app.page.locator('.grid')).not.toContainText('·');
  await app.page.locator('[data-absent="1"]').hover();
  await expect(tooltip(app)).toHaveText('0x01 is not in the file');
  await app.cell(0).click();
  await app.press('Control+a');
  await expect(app.page.getByRole('contentinfo')).toContainText('4 registers4 selected');
  await expect(app.page.locator('.registers > header')).not.toContainText(/Pasted 1.*Pasted 1/);
});

test('named cells are grouped, and a tooltip tells all that is known without a read', async ({
  app,
}) => {
  for (const [address, part] of [
    [0x10, 'first'],
    [0x11, 'last'],
    [0x12, 'whole'],
  ])
    await expect(app.cell(address)).toHaveAttribute('data-named', part);
  await expect(app.cell(0x17)).not.toHaveAttribute('data-named');
  await app.cell(0x11).hover();
  await expect(tooltip(app)).toContainText(
    /EXPOSURE 0x10.*0x0100 = 256.*Read (just now|\d+ s ago)/,
  );
  await app.cell(0x12).hover();
  await expect(tooltip(app)).toContainText('RESET [7]0FORMAT [2:0]RGB');

  await app.pick('demo-bridge');
  await expect(app.cell(4)).toHaveText('00000000');
  await app.cell(4).hover();
  await expect(tooltip(app)).toContainText(/READ_COUNT.*Read \d+ s ago/);
  await app.cell(8).hover();
  await expect(tooltip(app)).toContainText('Not read, since reading it clears');
  expect(await app.bridgeReads()).toBe(1n);
});

test("a cell's menu copies, pins, names, reads once and restores", async ({ app }) => {
  for (const [format, text] of [
    ['Hex', '0x0100'],
    ['Decimal', '256'],
    ['Binary', '0b0000000100000000'],
    ['Name=value', 'EXPOSURE=0x0100'],
  ]) {
    await app.choose(app.cell(0x11), 'Copy as', format);
    await expect.poll(() => app.clipboard()).toBe(text);
  }
  await app.choose(app.cell(0x11), 'Copy as', 'i2ctransfer');
  await expect.poll(() => app.clipboard()).toMatch(/w3@\S+ 0x10 0x01 0x00/);
  await app.cell(0x20).click();
  await app.cell(0x23).click({ modifiers: ['Shift'] });
  await app.choose(app.cell(0x21), 'Copy as', 'Hex digits');
  await expect.poll(() => app.clipboard()).toBe('02 80 01 e0');

  await app.allowWrites();
  await app.edit(0x13, '21');
  await app.edit(0x13, '22');
  await expect(app.writes()).toHaveCount(2);
  await app.choose(app.cell(0x13), /before the last write/);
  await expect(app.cell(0x13)).toHaveText('21');
  await app.choose(app.cell(0x13), 'Restore the reset value');
  await expect(app.cell(0x13)).toHaveText('10');

  await app.button('Set baseline').click();
  await expect(app.button('Show all changes')).toBeVisible();
  await app.edit(0x55, '9');
  await expect(app.cell(0x55)).toHaveText('09');
  await app.choose(app.cell(0x55), 'Restore the baseline');
  await expect(app.cell(0x55)).toHaveText('00');

  await app.choose(app.cell(0x55), 'Name…');
  await expect(app.page.locator('#register-name')).toBeFocused();
  await app.page.keyboard.type('PORT\n');
  await expect(app.cell(0x55)).toHaveAttribute('data-named', 'whole');
  await app.choose(app.cell(0x55), 'Pin');
  await expect(app.watched('PORT').first()).toHaveText('0');

  await app.pick('demo-bridge');
  await app.choose(app.cell(8), 'Read once');
  await expect(app.cell(8)).toHaveText('000000a5');
});

test('the tree and the list of writes have menus, and opening one reads nothing', async ({
  app,
}) => {
  const inTree = (name) => app.page.getByRole('treeitem', { name });
  await app.choose(inTree('demo-bridge'), 'Copy as', 'ID');
  await expect.poll(() => app.clipboard()).toBe('bridge0');
  expect(await app.bridgeReads()).toBe(0n);
  await app.choose(inTree('demo-sleeper'), 'Keep powered');
  await expect(inTree('demo-sleeper')).toContainText('Kept powered');

  await app.allowWrites();
  await app.edit(0x55, '7');
  await app.choose(inTree('demo-decoder'), 'Set baseline');
  await app.choose(inTree('Baseline'), 'Close');
  await expect(inTree('Baseline')).toHaveCount(0);
  await app.choose(app.writes().first(), 'Restore');
  await expect(app.writes().first()).toContainText('wrote 0x00, reads 0x00');
  await app.choose(app.writes().last(), 'Write again');
  await expect(app.writes().first()).toContainText('wrote 0x07, reads 0x07');
  await app.choose(app.writes().first(), 'Copy as', 'Before');
  await expect.poll(() => app.clipboard()).toBe('0x00');
  await app.choose(app.writes().first(), 'Go to the register');
  await expect(app.page.getByRole('heading', { name: 'demo-sensor' })).toBeVisible();
  await expect(cursor(app)).toHaveAttribute('data-address', '0x55');
});

test('Ctrl+F and F3 find names, fields, notes and values, and read nothing', async ({ app }) => {
  const tally = app.page.getByRole('search').getByRole('status');
  async function find(text) {
    await app.press('Control+f');
    await app.page.keyboard.type(`${text}\n`);
  }
  // Keys can come faster than frames.
  const focusedAtOnce = await app.page.evaluate(async () => {
    window.dispatchEvent(new KeyboardEvent('keydown', { key: 'f', ctrlKey: true }));
    await Promise.resolve();
    return document.activeElement.id;
  });
  expect(focusedAtOnce).toBe('find');
  await find('_gain');
  await expect(tally).toHaveText('1 of 3');
  await expect(app.page.locator('[data-match]')).toHaveText(['48', '40', '52']);
  await app.press('Escape');
  for (const [key, address] of [
    ['F3', '0x15'],
    ['F3', '0x16'],
    ['F3', '0x14'],
    ['Shift+F3', '0x16'],
  ]) {
    await app.press(key);
    await expect(cursor(app)).toHaveAttribute('data-address', address);
  }
  for (const [text, address] of [
    ['format', '0x12'],
    ['0x9e', '0x46'],
    ['640', '0x20'],
    ['03 39', '0x80'],
  ]) {
    await find(text);
    await expect(cursor(app)).toHaveAttribute('data-address', address);
  }

  await app.press('Control+n');
  await app.page.getByLabel('Note').fill('stalls the bus');
  await app.button('Save').click();
  await app.cell(0).click();
  await find('stalls');
  await expect(cursor(app)).toHaveAttribute('data-address', '0x80');

  await app.pick('demo-bridge');
  await expect(app.cell(4)).toHaveText('00000000');
  await find('0x3c001000');
  await expect(tally).toHaveText('No match');
  await expect(app.page.locator('.unsearched')).toContainText(/65,\d+ registers not read yet/);
  expect(await app.bridgeReads()).toBe(1n);
  await app.button('Read all').click();
  await expect(tally).toHaveText('1 found');
  await app.button('Names').click();
  await expect(app.page.locator('.unsearched')).toHaveText(/^1 more without a name/);
});

test('a pasted number begins an edit, which still takes Enter', async ({ app }) => {
  await app.allowWrites();
  await app.cell(0x13).click();
  await app.paste('0x20\n');
  await expect(app.page.locator('.draft')).toHaveText('20');
  await expect(app.writes()).toHaveCount(0);
  await app.press('Enter');
  await expect(app.cell(0x13)).toHaveText('20');

  await app.button('Names').click();
  await nameRow(app, 'WIDTH').click();
  await app.paste('0x320');
  await expect(app.page.getByLabel('New value in hex')).toHaveValue('320');
  await app.press('Enter');
  await expect(nameRow(app, 'WIDTH')).toContainText('0320800');
});

test('a number is taken in the base of the cell that it is typed in', async ({ app }) => {
  await app.allowWrites();
  await app.button('Names').click();
  const row = nameRow(app, 'EXPOSURE');
  const editor = row.locator('.in-place');
  await row.getByText('256').click();
  await app.page.keyboard.type('500');
  await expect(editor).toHaveAttribute('data-base', 'dec');
  await app.press('Enter');
  await expect(row).toContainText('01f4500');
  for (const [pasted, base, shown] of [
    ['600', 'dec', '0258600'],
    ['0x600', 'hex', '06001536'],
  ]) {
    await app.paste(pasted);
    await expect(editor).toHaveAttribute('data-base', base);
    await app.press('Enter');
    await expect(row).toContainText(shown);
  }
  for (const typed of ['1f', '-5']) {
    await app.page.keyboard.type(`${typed}\n`);
    await expect(app.notice(`"${typed}" is not a number`)).toBeVisible();
  }

  await row.getByText('0600').click();
  await app.page.keyboard.type('500');
  await expect(editor).toHaveAttribute('data-base', 'hex');
  await app.press('Enter');
  await expect(row).toContainText('05001280');
  await expect(app.writes()).toHaveCount(4);
});

test('rows of Names are edited in place, and have a menu', async ({ app }) => {
  await app.allowWrites();
  await app.button('Names').click();
  const row = nameRow(app, 'EXPOSURE');
  await row.getByText('256').dblclick();
  await app.page.keyboard.type('600\n');
  await expect(row).toContainText('0258600');
  await app.press('ArrowLeft');
  await app.page.keyboard.type('1f4\n');
  await expect(row).toContainText('01f4500');
  await app.page.keyboard.type('12');
  await app.press('Escape');
  await app.press('ArrowDown');
  await expect(nameRow(app, 'MODE')).toHaveAttribute('aria-selected', 'true');
  await expect(app.writes()).toHaveCount(2);

  await row.getByRole('rowheader').dblclick();
  await app.page.keyboard.type('SHUTTER\n');
  await app.choose(nameRow(app, 'SHUTTER'), 'Go to it in Hex');
  await expect(cursor(app)).toHaveAttribute('data-address', '0x10');
});

test('going outside the ranges offers to add that one register', async ({ app }) => {
  await app.pick('demo-sleeper');
  await app.button('Keep powered').click();
  await expect(app.cell(0)).toHaveText('0d');
  await app.goTo('3008');
  await app.button('Cancel').click();
  await expect(app.page.getByRole('contentinfo')).toContainText('4,096 registers');
  await app.goTo('3008');
  await app.button('Add 0x3008').click();
  await expect(cursor(app)).toHaveAttribute('data-address', '0x3008');
  await expect(cursor(app)).toHaveText('00');
  await expect(app.page.getByRole('contentinfo')).toContainText('4,097 registers');
  await app.goTo('10000');
  await expect(app.page.getByRole('alert')).toContainText("outside this chip's addresses");
});

test('baseline marks show in Names, and both views filter', async ({ app }) => {
  async function filter(name) {
    await app.button('Filter').click();
    await app.entry(name).click();
  }
  await app.allowWrites();
  await app.edit(0x14, '50');
  await app.edit(0x03, '0');
  await expect(app.writes()).toHaveCount(2);
  await filter('Different from reset');
  await expect(app.page.locator('.grid [data-address]:not([data-filtered])')).toHaveText([
    '00',
    '50',
  ]);
  await expect(app.page.getByRole('rowheader')).toHaveText(['00', '10']);
  await filter('Non-zero');
  await expect(app.cell(0x50)).toHaveCount(0);
  await expect(app.cell(0x60)).toBeVisible();
  await app.button('Show all').click();

  await app.button('Set baseline').click();
  await expect(app.button('Show all changes')).toBeVisible();
  await app.edit(0x21, '90');
  await app.button('Names').click();
  await expect(nameRow(app, 'WIDTH').locator('[data-differs]')).toHaveText('0290');
  await expect(nameRow(app, 'HEIGHT').locator('[data-differs]')).toHaveCount(0);
  await filter('Changed');
  // The frame counter has moved too, but was last read before the baseline.
  await expect(names(app).getByRole('rowheader')).toHaveText(['WIDTH']);
});

test('a whole value typed into one of its cells is not written, and the way is named', async ({
  app,
}) => {
  await app.allowWrites();
  await app.edit(0x10, '0200');
  await expect(app.notice('Write all of EXPOSURE in the inspector')).toBeVisible();
  await expect(app.writes()).toHaveCount(0);
  await app.menu('showNotReset');
  await expect(app.page.locator('.filter')).toContainText('238 with no known reset value');
});

/** Returns the pixels that the grid's canvas has over a cell, as text. */
function drawnPixels(app, address: number) {
  return app.cell(address).evaluate((cell) => {
    const canvas = document.querySelector<HTMLCanvasElement>('.grid canvas');
    const [box, origin] = [cell, canvas].map((element) => element.getBoundingClientRect());
    const area = [box.x - origin.x, box.y - origin.y, box.width, box.height] as const;
    return canvas
      .getContext('2d')
      .getImageData(...area)
      .data.join();
  });
}

test('the canvas draws the value that each cell holds, in either theme', async ({ app }) => {
  const drawn = (address) => drawnPixels(app, address);
  // 0x40, 0x41 and 0x45 hold 0x80, 0x43 holds 0x22, and none has a name.
  const eighty = await drawn(0x40);
  expect(eighty).toMatch(/[1-9]/);
  expect([await drawn(0x41), await drawn(0x45)]).toEqual([eighty, eighty]);
  expect(await drawn(0x43)).not.toBe(eighty);

  await app.allowWrites();
  await app.edit(0x41, '22');
  await app.cell(0).click();
  await app.button('Live').click();
  await expect.poll(() => drawn(0x41)).toBe(await drawn(0x43));
  await app.page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => drawn(0x40)).not.toBe(eighty);
  expect(await drawn(0x45)).toBe(await drawn(0x40));
});

test("while all values change, only the cursor's is spelled out for a screen reader", async ({
  app,
}) => {
  await app.pick('demo-sleeper');
  await app.button('Keep powered').click();
  await app.goTo('0x800');
  await app.button('Live').click();
  await expect(app.cell(0x801)).toHaveText('changing');
  await expect(app.cell(0x800)).toHaveText(/^[\da-f]{2}$/);
  const before = await drawnPixels(app, 0x801);
  await expect.poll(() => drawnPixels(app, 0x801)).not.toBe(before);
  await app.button('Live').click();
  await expect(app.cell(0x801)).toHaveText(/^[\da-f]{2}$/);
});
