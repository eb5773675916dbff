import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { BoardLab } from './board';
import { camera, LOAD_CARD } from './board-lines';
import { bootSshBoard } from './ssh-board';

const slowly = expect.configure({ timeout: 120_000 });
const BUS = 1;
const FAULTY = [0x0b, 0x00];
const ANALOG_GAIN = [0x01, 0x57];

test("the window finds a planted bit that stops imx219's frames, and the kept cure outlasts the driver", async ({
  launch,
  folder,
}) => {
  const ssh = await bootSshBoard({ card: null, stock: true });
  try {
    const board = new BoardLab(ssh.guest);
    await board.sh(LOAD_CARD);
    await board.build(...camera(20, BUS, 'imx219', { stops_at: 0x0b11, stops: 0x04 }));
    await board.json('pipeline -d 20 --fix --size 640x480');
    const app = await launch(['--demo'], ssh.env);
    app.page.setDefaultTimeout(60_000);
    await app.connectTo(ssh.target);
    await app.pick('imx219');
    await app.button('Keep powered').waitFor();
    await app.press('F12');
    const mean = app.page.getByLabel('Mean', { exact: true });
    await slowly(mean).toHaveText(/\d/);
    const workingMean = await mean.innerText();
    const snapshot = path.join(folder, 'good.json');
    await app.chooseInDialogs(snapshot);
    await app.menu('exportChip');
    await slowly.poll(() => fs.existsSync(snapshot)).toBe(true);

    const planted = Array.from({ length: 39 }, (_, at) => 0x84 + at);
    await board.i2c(BUS, [...FAULTY, ...planted]);
    await board.i2c(BUS, [...ANALOG_GAIN, 0x40]);
    await app.menu('openFile');
    await app.button('Close file').waitFor();
    await app.menu('compare');
    await app.button('Compare now').click();
    await app.button('Find the cause…').click();
    await slowly(app.page.getByRole('region', { name: 'Find the cause' })).toContainText(
      '40 candidates',
    );
    await app.allowWrites();
    await app.button('Start the search').click();
    const cause = app.page.getByRole('table', { name: 'Cause' }).getByRole('cell');
    await slowly(cause).toHaveText(['0x0b11', '', 'bit 2', '0x00', '0x95', '0x95 → 0x91']);
    expect(await board.i2c(BUS, FAULTY, planted.length)).toEqual(planted);
    expect(await board.i2c(BUS, ANALOG_GAIN, 1)).toEqual([0x40]);

    // The driver sets the gain at each stream start, and the kept cure then lets the frames through.
    await app.button('Keep it as an edit').click();
    await app.menu('followStarts');
    await app.button('Stream').click();
    await app.button('Stream').click();
    await slowly(app.notice('Wrote 1 kept edit')).toBeVisible();
    await slowly(app.page.getByRole('group', { name: 'Frames' })).toContainText(/\d.* fps/);
    await slowly(mean).toHaveText(workingMean);
    expect(await board.i2c(BUS, [0x0b, 0x11], 1)).toEqual([0x91]);
  } finally {
    await ssh.stop();
  }
});
