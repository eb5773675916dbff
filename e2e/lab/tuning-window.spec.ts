import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '../support/app';
import { BoardLab } from './board';
import { line, LOAD_CARD, receiver, sensor } from './board-lines';
import { bootSshBoard, type SshBoard } from './ssh-board';
import { LOG, messagesOfLog } from './traces';

const slowly = expect.configure({ timeout: 60_000 });
const BUS = 1;
const SUBDEV = `/dev/$(ls /sys/bus/i2c/devices/${BUS}-003c/video4linux)`;
/** Wrong values to write, by address, to imx219 registers that no multi-register value covers. */
const BROKEN = { '0157': '11', '0172': '03', '0114': '03', '0128': '01', '0301': '07', 4713: '55' };

/** Opens imx219 at EXPOSURE in the Names view, with the chip kept powered and writes on. */
async function openImx219(ssh: SshBoard, launch) {
  const board = new BoardLab(ssh.guest);
  await board.sh(LOAD_CARD);
  await board.build(receiver(20, 'unicam'), sensor(BUS, 'imx219'));
  const app = await launch(['--demo'], ssh.env);
  app.page.setDefaultTimeout(60_000);
  await app.connectTo(ssh.target);
  await app.pick('imx219');
  await app.button('Keep powered').click();
  await slowly(app.cell(1)).toHaveText('19');
  await app.allowWrites();
  await app.button('Names').click();
  await app.goTo('EXPOSURE');
  return { app, board };
}

test("the window writes to the kernel's imx219 only what was meant", async ({ launch, folder }) => {
  const ssh = await bootSshBoard({ card: null });
  try {
    const { app, board } = await openImx219(ssh, launch);
    let listed = 0;

    /** Runs `act`, waits for its entry in the write log, and returns the I2C writes it made. */
    async function writesOf(act: () => Promise<unknown>) {
      const start = (await board.sh(`cat ${LOG}`)).length;
      await act();
      await app.page.getByRole('tab', { name: `Writes ${++listed}`, exact: true }).waitFor();
      const messages = messagesOfLog((await board.sh(`cat ${LOG}`)).slice(start), BUS, 2);
      return messages.filter((message) => message.startsWith('w'));
    }
    const exposure = app.page.locator('.names [role=row]', {
      has: app.page.locator('[data-tip="346"]'),
    });
    async function typeExposure(digits: string) {
      await exposure.getByRole('gridcell').nth(2).click();
      await app.page.keyboard.type(`${digits}\n`);
    }

    await app.button('Live').click();
    await board.i2c(BUS, [0x01, 0x5a, 0x00, 0x63]);
    await slowly(exposure).toContainText('006399');
    await app.button('Live').click();
    expect(await writesOf(() => typeExposure('500'))).toEqual(['w 015a 01f4']);

    const snapshot = path.join(folder, 'good.json');
    await app.chooseInDialogs(snapshot);
    await app.menu('exportChip');
    await slowly.poll(() => fs.existsSync(snapshot)).toBe(true);
    const broken = Object.entries(BROKEN).map(([address, value]) => `w ${address} ${value}`);
    for (const [address, value] of Object.entries(BROKEN))
      await board.i2c(BUS, [...Buffer.from(address + value, 'hex')]);
    await app.menu('openFile');
    await app.button('Close file').waitFor();
    await app.button('Compare').click();
    await app.page.getByLabel('Side B').selectOption({ label: `imx219 ${BUS}-003c (live)` });
    await app.button('Compare now').click();
    await slowly(app.page.getByRole('region', { name: 'Comparison' })).toContainText('6 different');
    await app.button('Apply…').click();
    const restored = await writesOf(() => app.button(/^Write to/).click());
    expect(restored.sort()).toEqual(broken.map((write) => write.replace(/..$/, '00')).sort());
    expect((await writesOf(() => app.menu('undo'))).sort()).toEqual(broken.sort());

    await app.pick(`imx219 ${BUS}-003c`);
    await app.goTo('EXPOSURE');
    await app.menu('toggleTrace');
    await slowly.poll(() => app.isChecked('toggleTrace')).toBe(true);
    await writesOf(() => typeExposure('700'));
    await board.sh(`v4l2-ctl -d ${SUBDEV} -c exposure=300`);
    await slowly(app.notice('Your write to EXPOSURE')).toContainText('overwrote it with 0x012c');
    expect(await writesOf(() => typeExposure('800'))).toEqual(['w 015a 0320']);
    expect(await writesOf(() => app.menu('undo'))).toEqual(['w 015a 012c']);
    await app.menu('toggleTrace');

    await app.button('Picture').click();
    const node = app.page.getByLabel('Capture node');
    await slowly(node).toHaveValue('/dev/video20');
    await node.selectOption('/dev/video3');
    await app.button('Stream').click();
    await slowly(app.page.locator('.other-source')).toContainText(/video3 \(vivid.*which imx219/);
    await app.page.getByRole('group', { name: 'Frames' }).waitFor();
    await app.menu('sweep');
    await app.page.getByLabel('To', { exact: true }).fill('16');
    await app.button('Sweep').click();
    await app.button('Sweep anyway').waitFor();
    await app.button('Cancel').click();
    expect(await board.i2c(BUS, [0x01, 0x5a], 2)).toEqual([0x01, 0x2c]);
  } finally {
    await ssh.stop();
  }
});

test('quitting the window in the middle of a sweep on a board puts the register back', async ({
  launch,
}) => {
  const ssh = await bootSshBoard({ card: null });
  try {
    const { app, board } = await openImx219(ssh, launch);
    await board.i2c(BUS, [0x01, 0x5a, 0x12, 0x34]);
    await app.button('Picture').click();
    await app.page.getByLabel('Capture node').selectOption('/dev/video3');
    await app.button('Stream').click();
    await app.page.getByRole('group', { name: 'Frames' }).waitFor();
    await app.menu('sweep');
    await app.button('Sweep').click();
    await app.button('Sweep anyway').click();
    const exposure = () => board.i2c(BUS, [0x01, 0x5a], 2);
    await slowly.poll(exposure).not.toEqual([0x12, 0x34]);
    await app.electron.close();
    expect(await exposure()).toEqual([0x12, 0x34]);
  } finally {
    await ssh.stop();
  }
});

test("a kept edit is written again when another program's or Regscope's stream starts", async ({
  launch,
}) => {
  const ssh = await bootSshBoard({ card: null });
  try {
    const { app, board } = await openImx219(ssh, launch);
    await app.page.getByRole('treeitem', { name: 'vivid', level: 2 }).first().click();
    await app.page.getByRole('tab', { name: 'Controls' }).click();
    await app.page.locator('.controls').getByLabel('Brightness', { exact: true }).fill('99');
    await app.press('Enter');
    await app.button('Keep brightness = 99').click();
    await app.page.getByLabel('After each stream start').check();
    await slowly
      .poll(() => board.sh('ls /sys/kernel/debug/tracing/instances'))
      .toContain('regscope');
    const streams = ['v4l2-ctl --stream-mmap --stream-count 3', 'node dist/cli.js capture'];
    for (const [index, stream] of streams.entries()) {
      await board.sh(`v4l2-ctl -d 3 -c brightness=1; ${stream} -d 3`);
      await slowly(app.writes()).toHaveCount(index + 2);
      expect(await board.sh('v4l2-ctl -d 3 -C brightness')).toBe('brightness: 99\n');
    }
  } finally {
    await ssh.stop();
  }
});

for (const ending of ['quitting', 'a cut link']) {
  test(`${ending} ends the writing of kept edits at the write under way`, async ({ launch }) => {
    const ssh = await bootSshBoard({ card: null });
    try {
      const { app, board } = await openImx219(ssh, launch);
      const addresses = [0x114, 0x128, 0x157];
      const bytesOf = (address: number) => [address >> 8, address & 0xff];
      await app.button('Hex').click();
      for (const [index, address] of addresses.entries()) {
        await app.goTo(`0x${address.toString(16)}`);
        await app.edit(address, '01');
        await slowly(app.writes()).toHaveCount(index + 1);
        await board.i2c(BUS, [...bytesOf(address), 0]);
      }
      await app.menu('keepEdits');
      const follows = app.page.getByLabel('After each stream start');
      await follows.check();
      const traces = () => board.sh('ls /sys/kernel/debug/tracing/instances');
      await slowly.poll(traces).toContain('regscope');

      await board.build(line('hold', { bus: BUS, at: addresses[1] }));
      await app.menu('writeKept');
      await board.untilHeld();
      const ended = ending === 'quitting' ? app.electron.close() : ssh.stopServer();
      await board.sh('sleep 1');
      await board.build(line('hold', { bus: BUS }));
      await ended;
      if (ending === 'a cut link') {
        await slowly(app.notice('Wrote 1 of 3 kept edits')).toBeVisible();
        await expect(app.writes().first()).toContainText('outcome unknown');
        await expect(follows).not.toBeChecked();
      }
      await slowly.poll(traces).toBe('');
      const values = [];
      for (const address of addresses) values.push(...(await board.i2c(BUS, bytesOf(address), 1)));
      expect(values).toEqual([1, 1, 0]);
    } finally {
      await ssh.stop();
    }
  });
}
