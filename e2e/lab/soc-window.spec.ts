// The window on imitations of the vendors' boards.
import { expect, test as base } from '../support/app';
import { BoardLab } from './board';
import { line, LOAD_CARD } from './board-lines';
import { AS_LIBCAMERA, jetson, MEDIA_CTL, OPENS, PI5, ROCKCHIP } from './soc-lines';
import { bootSshBoard } from './ssh-board';

const slowly = expect.configure({ timeout: 60_000 });

/** Builds a board from these lines, and opens the window on it at its sensor. */
const test = base.extend({
  open: async ({ launch }, provide) => {
    const ssh = await bootSshBoard({ card: null, stock: true });
    await provide(async (lines: string[]) => {
      const board = new BoardLab(ssh.guest);
      await board.sh(LOAD_CARD);
      await board.build(...lines);
      const app = await launch(['--demo'], ssh.env);
      app.page.setDefaultTimeout(60_000);
      await app.connectTo(ssh.target);
      await app.pick('imx708');
      return { app, board };
    });
    await ssh.stop();
  },
});

const mean = (app) => app.page.getByLabel('Mean', { exact: true });

test("no pane opens a Rockchip's node until the user asks, and its frames are right", async ({
  open,
}) => {
  const { app, board } = await open(ROCKCHIP);
  await slowly(app.cell(0x16)).toHaveText('07');
  await app.page.getByRole('tab', { name: 'Controls' }).click();
  await app.button('Picture').click();
  await app.page.getByRole('tab', { name: 'Timing' }).click();
  await slowly(app.page.getByRole('group', { name: 'Figures' })).toBeVisible();
  await app.page.getByRole('tab', { name: 'Pipeline' }).click();
  const openOnce = app.button('Open /dev/video10 once, to read its format');
  await slowly(openOnce).toBeVisible();
  await app.menu('rescan');
  await app.menu('doctor');
  await slowly(app.page.getByRole('region', { name: /imx708/ })).toBeVisible();
  expect(await board.sh(`cat ${OPENS}`)).toBe('0\n');

  await app.pick('imx708');
  await openOnce.click();
  await slowly(openOnce).toHaveCount(0);
  await app.page.getByRole('tab', { name: 'Picture' }).click();
  await app.button('Stream').click();
  await slowly(mean(app)).toHaveText('200.0');
  await expect(app.page.getByRole('group', { name: 'Frames' })).toContainText('0 damaged');
  // Any further open would reset the receiver under the stream.
  const opens = await board.sh(`cat ${OPENS}`);
  await app.page.getByRole('tab', { name: 'Pipeline' }).click();
  await slowly(openOnce).toBeVisible();
  expect(await board.sh(`cat ${OPENS}`)).toBe(opens);
});

test('a Jetson offers a stream for power, and pixels that do not fit get their override', async ({
  open,
}) => {
  // A driver that is not known to store its pixels at the top of the word.
  const { app } = await open(jetson('tegra-vi9'));
  await slowly(app.button('Hold it on with a stream')).toBeVisible();
  await app.button('Hold it on with a stream').click();
  await slowly(app.page.getByRole('group', { name: 'Misfit' })).toContainText('Values reach');
  await slowly(app.cell(0x16)).toHaveText('07');
  await app.button('Shift by 6 bits').click();
  await slowly(mean(app)).toHaveText('200.0');
});

test("a Raspberry Pi 5's silent stream is explained, mended and undone", async ({ open }) => {
  const { app, board } = await open(PI5);
  await board.sh(`${MEDIA_CTL} -l '"csi2":4 -> "rp1-cfe-csi2_ch0":0 [1]'`);
  await board.json('pipeline -d 10 --fix');
  await board.sh(AS_LIBCAMERA);
  const before = await board.sh(`${MEDIA_CTL} -p`);
  await app.allowWrites();
  await app.press('F12');
  await slowly(app.page.getByRole('group', { name: 'Problem' })).toContainText(
    '5 other links are on',
  );
  await app.button('Mend the pipeline…').click();
  await slowly(app.page.getByRole('dialog')).toContainText('csi2:4 → pisp-fe:0');
  await app.button('Set the links and formats').click();
  await app.button('Done').click();
  await app.button('Stream').click();
  await slowly(mean(app)).toHaveText('200.0');
  await app.button('Stream').click();
  await app.press('Control+z');
  await slowly.poll(() => board.sh(`${MEDIA_CTL} -p`)).toBe(before);

  await test.step('quitting between the links and the formats finishes the set-up', async () => {
    await board.sh(`${MEDIA_CTL} -V '"csi2":0 [fmt:SRGGB10_1X10/800x600]'`);
    await board.build(line('hold', { bus: 6, format: 1 }));
    await app.page.getByRole('tab', { name: 'Pipeline' }).click();
    await app.menu('setUpFormats');
    await app.button('Set the links and formats').click();
    await board.untilHeld();
    const closed = app.electron.close();
    await board.sh('sleep 1');
    await board.build(line('hold', { bus: 6 }));
    await closed;
    expect(await board.json('capture -d 10')).toMatchObject({ width: 1536, damaged: 0 });
  });
});
