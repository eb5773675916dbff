import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from './arm';
import { PI_PASSWORD } from './arm-board';
import { buildCommand, line } from './board-lines';

const slowly = expect.configure({ timeout: 60_000 });

test('the window logs in by password, works on the Arm board, and survives cuts', async ({
  arm,
  launch,
  folder,
}) => {
  const app = await launch(['--demo'], arm.env);
  const dialog = app.page.getByRole('dialog');
  const hang = (at?: number) => arm.sh(buildCommand([line('hang', { bus: 2, at })]));
  const transfers = () => arm.sh(`sed -n 's/^2 transfers //p' /sys/kernel/debug/board`);
  async function logIn() {
    await dialog.getByLabel(/password:/).fill(PI_PASSWORD);
    await app.press('Enter');
  }
  app.page.setDefaultTimeout(60_000);

  await app.connectTo(`pi@${arm.target}-new`);
  await slowly(dialog).toContainText('SHA256:');
  await expect(app.button('Cancel')).toBeFocused();
  await app.button('Trust this key').click();
  await dialog.getByLabel(/password:/).fill('wrong');
  await app.press('Enter');
  await slowly(dialog).toContainText('That answer was not accepted');
  await app.button('Cancel').click();
  await expect(app.page.getByRole('alert')).toContainText('The login was cancelled');
  await app.button('Reconnect').click();
  await logIn();

  await arm.sh('echo on >/sys/bus/i2c/devices/2-0010/power/control');
  await app.pick('imx219 2-0010');
  await slowly(app.cell(1)).toHaveText('19');
  await app.button('Live').click();
  await arm.sh('i2ctransfer -f -y 2 w3@0x10 0 2 0x77');
  await slowly(app.cell(2)).toHaveText('77');
  await app.button('Live').click();
  await app.allowWrites();
  await app.edit(3, '5a');
  await slowly(app.page.locator('[data-tab=writes]')).toContainText('reads 0x5a');
  expect(await arm.sh('i2ctransfer -f -y 2 w2@0x10 0 3 r1')).toBe('0x5a\n');

  // Make the read-back hang, so that the write is still in flight when the link is cut.
  await hang(4);
  await app.edit(4, '21');
  await slowly.poll(() => arm.sh('grep -c "^2 4 33" /sys/kernel/debug/board || true')).toBe('1\n');
  arm.cable.cut();
  await hang();
  await slowly(app.page.locator('[data-tab=writes]')).toContainText('outcome unknown');
  await slowly(app.cell(3)).toHaveAttribute('data-state', 'stale');
  await expect(app.button('Writes: off')).toBeVisible();
  await app.button('Reconnect').click();
  await logIn();
  await slowly(app.cell(4)).toHaveText('21');

  // Cut the link during an export too, while it hangs in the burst read from 0x100.
  const file = path.join(folder, 'cut.json');
  await app.chooseInDialogs(file);
  await hang(0x100);
  const before = await transfers();
  await app.menu('exportChip');
  await slowly.poll(transfers).not.toBe(before);
  arm.cable.cut();
  await hang();
  await slowly(app.button('Reconnect')).toBeVisible();
  expect(fs.existsSync(file)).toBe(false);
  await app.button('Reconnect').click();
  await logIn();
  await slowly(app.cell(4)).toHaveAttribute('data-state', 'live');
  await expect(app.notice(/^The connection/)).toHaveCount(0);

  await arm.sh('chmod 666 /dev/video3');
  await app.button('Picture').click();
  await app.page.getByLabel('Capture node').selectOption('/dev/video3');
  await app.button('Stream').click();
  await slowly(app.page.getByRole('group', { name: 'Frames' })).toContainText(
    /[45]\.\d\d fps.*YUYV/,
  );
  await slowly(app.page.getByRole('group', { name: 'Cb' })).toBeVisible();
  await app.button('Close the pane').click();

  await app.pick('ov2640');
  await app.goTo('0x0a');
  await expect(app.cell(0x0a, 0)).toHaveAttribute('aria-selected', 'true');
  expect(spawnSync('grep', ['-rs', PI_PASSWORD.trim(), folder]).stdout).toHaveLength(0);
});
