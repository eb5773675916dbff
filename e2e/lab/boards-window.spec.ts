import { expect, test } from '../support/app';
import { BoardLab } from './board';
import { LOAD_CARD, receiver, sensor } from './board-lines';
import { bootSshBoard } from './ssh-board';

const slowly = expect.configure({ timeout: 60_000 });

test('the window finds the cameras of a board, and keeps their pages apart', async ({ launch }) => {
  const ssh = await bootSshBoard({ card: null, stock: true });
  try {
    const board = new BoardLab(ssh.guest);
    await board.sh(LOAD_CARD);
    await board.build(
      ...['bcm2835-codec', 'bcm2835-isp', 'pispbe'].map((name, at) => receiver(20 + at, name)),
      receiver(10, 'unicam'),
      sensor(3, 'ov2640'),
      // This chip's ID is wrong, so its driver does not bind.
      sensor(6, 'hi556', { addr: 0x20, preset: '0x0f16:0557' }),
    );
    await board.i2c(3, [0xff, 0]);
    await board.i2c(3, [0x12, 0x11]);
    const app = await launch(['--demo'], ssh.env);
    app.page.setDefaultTimeout(60_000);
    await app.connectTo(ssh.target);

    const others = app.page.getByRole('treeitem', { name: 'other devices' });
    const codec = app.page.getByRole('treeitem', { name: 'bcm2835-codec' });
    await slowly(others).toBeVisible();
    await expect(codec).toHaveCount(0);
    await others.click();
    await expect(codec).toBeVisible();
    await others.click();

    await app.pick('ov2640');
    await app.menu('identify');
    await slowly(app.notice('as expected of ov2640')).toBeVisible();

    await app.allowWrites();
    await app.goTo('sensor:0x12');
    await app.page.keyboard.type('22');
    await app.press('Enter');
    await slowly(app.cell(0x12, 1)).toHaveText('22');
    await app.press('Control+p');
    await app.goTo('0:0x12');
    await slowly(app.cell(0x12, 0)).toHaveText('11');
    await app.page.getByRole('tab', { name: 'Watch' }).click();
    await app.press('F6');
    // This column of the watch list shows the highest sample.
    await slowly(app.watched('COM7').nth(2)).toHaveText(String(0x22));
    await app.button('Live').click();
    await slowly.poll(() => app.isChecked('toggleWatch')).toBe(false);
    await slowly.poll(() => board.i2c(3, [0xff], 1)).toEqual([0]);
    expect(await board.i2c(3, [0x12], 1)).toEqual([0x11]);

    await app.pick('INT3537');
    await app.button('Give its address…').click();
    await expect(app.page.getByRole('dialog').getByRole('combobox')).toHaveValue('hi556');
    await app.page.getByLabel('Bus and 7-bit address').fill('6:0x20');
    await app.press('Enter');
    await app.button('Identify').click();
    await slowly(app.notice('0x0557, but hi556 has 0x0556')).toBeVisible();
  } finally {
    await ssh.stop();
  }
});
