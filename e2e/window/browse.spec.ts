import fs from 'node:fs';
import { expect, test } from '../support/app';

test('the demo board is on the first screen, and opens by itself without V4L2 devices', async ({
  launch,
}) => {
  const app = await launch([]);
  const hasDevices =
    fs.existsSync('/sys/class/video4linux') && fs.readdirSync('/sys/class/video4linux').length > 0;
  if (!hasDevices) {
    await expect(app.button('Host: Demo board')).toBeVisible();
    await expect(app.page.locator('.host-note')).toContainText(
      'No camera or video device was found',
    );
    await app.button('Use this machine').click();
    await expect(
      app.page.getByRole('heading', { name: 'No camera or video device' }),
    ).toBeVisible();
  }
  await app.button('Try the demo board').click();
  await expect(app.cell(0)).toHaveText('de');
  await expect(app.page.getByText('Simulated', { exact: true })).toBeVisible();
});

test('the tree shows access, and why a chip has none', async ({ app }) => {
  await expect(app.page.getByRole('treeitem', { name: 'demo-sensor' })).toContainText('rw');
  await expect(app.page.getByRole('region', { name: 'Details' })).toContainText(
    'platform:demo-capture',
  );
  await app.pick('demo-scaler');
  await expect(app.page.locator('.failure-note')).toContainText(/no callback.*ENOTTY.*g_register/);
});

test('failed and skipped registers show no value, and "Read once" reads one', async ({ app }) => {
  await app.pick('demo-decoder');
  await expect(app.cell(5)).toHaveText('!!');
  await app.cell(5).hover();
  await expect(app.page.getByRole('tooltip')).toContainText('EIO');
  await expect(app.cell(6)).toHaveText('00');
  await app.goTo('c0');
  await expect(app.cell(0xc0)).toHaveAttribute('data-state', 'skipped');
  await app.button('Read once').click();
  await expect(app.cell(0xc0)).toHaveText('05');
  await app.button('Read once').click();
  await expect(app.cell(0xc0)).toHaveText('00');
});

test('nothing is polled until Live is on, and values go stale after a pause', async ({ app }) => {
  await app.pick('demo-bridge');
  await expect(app.cell(4)).toHaveText('00000000');
  await app.page.waitForTimeout(500);
  await app.press('F5');
  await expect(app.cell(4)).toHaveText('00000001');
  await expect(app.cell(4)).toHaveAttribute('data-state', 'changed');

  await app.button('Live').click();
  await expect.poll(async () => parseInt(await app.cell(4).innerText(), 16)).toBeGreaterThan(5);
  await expect(app.page.getByRole('contentinfo')).toContainText(/on screen at [\d.]+ Hz/);
  await expect(app.cell(8)).toHaveAttribute('data-state', 'skipped');

  await app.button('Live').click();
  await expect(app.cell(4)).toHaveAttribute('data-state', 'stale', { timeout: 20_000 });
  const paused = parseInt(await app.cell(4).innerText(), 16);
  await app.press('Control+g');
  await app.press('Escape');
  await app.press('F5');
  await expect(app.cell(4)).toHaveText((paused + 1).toString(16).padStart(8, '0'));
});

test('the keyboard reaches all of 65,536 registers, selects and copies', async ({ app }) => {
  await app.press('Control+1');
  for (const key of ['Home', 'ArrowDown', 'Enter', 'Control+2', 'Control+End'])
    await app.press(key);
  await expect(app.cell(0x3fffc)).toHaveText('00000000');
  expect(await app.page.getByRole('gridcell').count()).toBeLessThan(500);

  await app.goTo('0x1010');
  await expect(app.cell(0x1014)).toHaveText('3c001000');
  await app.press('Shift+ArrowRight');
  await app.press('Control+c');
  await expect.poll(() => app.clipboard()).toBe('0x1010 = 0x80001000\n0x1014 = 0x3c001000');
  await app.goTo('1011');
  await expect(app.page.getByRole('alert')).toContainText('not aligned');
});

test('the wheel and the scroll bar move the grid', async ({ app }) => {
  await app.pick('demo-bridge');
  await app.cell(0).hover();
  await app.page.mouse.wheel(0, 240);
  await expect(app.cell(0)).toHaveCount(0);
  await app.page.locator('.row-scroller .bar').evaluate((bar) => bar.scrollTo(0, bar.scrollHeight));
  await expect(app.cell(0x3fffc)).toHaveText('00000000');
});

test('the inspector gives hex, decimal, signed and bits', async ({ app }) => {
  const panel = app.page.getByRole('form', { name: 'Selected register' });
  await app.cell(0x6a).click();
  await expect(panel.getByLabel('Hex')).toHaveValue('0xd4');
  await expect(panel.getByRole('spinbutton', { name: 'Decimal' })).toHaveValue('212');
  await expect(panel.getByLabel('Signed')).toHaveText('-44');
  await expect(panel.getByRole('button', { pressed: true })).toHaveCount(4);
});

test('a chip without a profile asks for ranges, also high ones, and remembers them', async ({
  app,
  launch,
}) => {
  await app.pick('demo-audio');
  await expect(app.page.getByRole('grid')).toHaveCount(0);
  await app.giveRanges('5-1');
  await expect(app.page.getByRole('alert')).toContainText('backwards');
  await app.giveRanges('0-1f, ffffffffffff0000-ffffffffffffffff');
  await expect(app.cell(0)).toHaveText('a1');
  await app.goTo('ffffffffffffff03');
  await expect(app.cell(0xffffffffffffff03n)).toHaveText('79');
  await app.electron.close();

  const again = await launch();
  await again.pick('demo-audio');
  await expect(again.cell(0xffffffffffffff03n)).toHaveText('79');
});

test('Ctrl+A selects the registers in place of any selected text', async ({ app }) => {
  await app.press('Control+2');
  await app.page.evaluate(() => getSelection().selectAllChildren(document.body));
  await app.press('Control+a');
  await app.press('Control+c');
  await expect.poll(() => app.clipboard()).toMatch(/^0x00 = 0xde\n0x01 = 0x30\n/);
});
