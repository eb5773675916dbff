import { expect, test } from '../support/app';
import { Lab, PARAMETERS } from './fixtures';
import { bootSshBoard } from './ssh-board';

const slowly = expect.configure({ timeout: 90_000 });
const CONTROL = '/sys/bus/i2c/devices/0-0010/power/control';

test("the window on this machine works on a board's chips, and survives losing it", async ({
  launch,
}) => {
  const board = await bootSshBoard();
  try {
    const lab = new Lab(board.guest);
    const app = await launch(['--demo'], board.env);
    app.page.setDefaultTimeout(90_000);
    await app.connectTo(board.target);

    await app.pick('imx219');
    await app.button('Keep powered').click();
    await slowly(app.cell(1)).toHaveText('19');
    expect(await lab.sh(`cat ${CONTROL}`)).toBe('on\n');

    await app.pick('labcard');
    await app.giveRanges('0-3c');
    await app.button('Live').click();
    const counter = async () => parseInt(await app.cell(4).innerText(), 16);
    await slowly.poll(counter).toBeGreaterThan(5);
    await app.allowWrites();
    await app.edit(0x20, 'beef');
    await slowly(app.cell(0x20)).toHaveText('0000beef');
    expect(await lab.v4l2dbg('bridge0', 0x20)).toBe(0xbeef);

    // Make the read-back hang, so that the write is still in flight when the server stops.
    await app.button('Live').click();
    await lab.sh(`echo 0 >${PARAMETERS}/writes; echo 1 >${PARAMETERS}/hang`);
    await app.edit(0x24, '1');
    await slowly.poll(() => lab.sh(`cat ${PARAMETERS}/writes`)).toBe('1\n');
    await board.stopServer();
    await slowly(app.page.locator('[data-tab=writes]')).toContainText('outcome unknown');
    await slowly(app.cell(0x20)).toHaveAttribute('data-state', 'stale');
    await expect(app.button('Writes: off')).toBeVisible();
    await lab.sh(`echo 0 >${PARAMETERS}/hang`);
    await slowly.poll(() => lab.sh(`cat ${CONTROL}`)).toBe('auto\n');

    await board.startServer();
    await app.button('Reconnect').click();
    await slowly(app.cell(0x24)).toHaveText('00000001');
    await expect(app.cell(0x20)).toHaveAttribute('data-state', 'live');
    expect(await lab.sh(`cat ${PARAMETERS}/writes`)).toBe('1\n');
  } finally {
    await board.stop();
  }
});

test('"Authorise" on a board asks for sudo\'s password, and declining keeps the link', async ({
  launch,
}) => {
  const board = await bootSshBoard();
  try {
    await new Lab(board.guest).sh('chmod 666 /dev/i2c-0');
    const app = await launch(['--demo'], board.env);
    const password = app.page.getByLabel(/Password of visitor/);
    app.page.setDefaultTimeout(90_000);
    await app.answerNatively('Run');
    await app.menu('useCommand');
    await app.page.getByLabel('Command', { exact: true }).fill(`ssh visitor@${board.target} sh`);
    await app.press('Enter');
    await app.pick('imx219');
    await app.button('Keep powered').click();
    await app.button('Authorise').first().click();
    await password.press('Escape');
    await app.pick('ov7670');
    await slowly(app.cell(0x0a)).toHaveText('76');

    await app.menu('authoriseBoard');
    await password.fill('sesame');
    await app.press('Enter');
    await slowly(app.button(/^Host: .*as root/)).toBeVisible();
    await app.pick('imx219');
    await app.button('Keep powered').click();
    await slowly(app.cell(1)).toHaveText('19');
    await app.pin('CHIP_ID');
    await app.press('F6');
    await slowly(app.watched('CHIP_ID').first()).toHaveText('537');
  } finally {
    await board.stop();
  }
});
