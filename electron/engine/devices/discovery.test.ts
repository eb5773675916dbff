import { expect, test, vi } from 'vitest';
import { failureWith } from '@shared/base/testing/failure-with';
import { chipsNamed } from '@shared/model/find-chip';
import { allChips } from '@shared/model/inventory';
import { createDemoBoard } from '../../demo/board';
import { cardNode, subdevNode } from '../../demo/v4l2-core';
import { VIDIOC_QUERYCAP } from '../../hardware/abi/debug';
import { Errno } from '../../hardware/system/errno';
import { EngineClient } from '../../links/client';
import { directLink } from '../../links/direct';
import { bench, DECODER, SENSOR } from '../testing/bench';

function plugIn(board, entry, name, bridge = {}) {
  const card = {
    driver: name,
    card: name,
    busInfo: `usb-${name}`,
    bridge: { name, ...bridge },
    subdevs: [],
  };
  board.addNode(entry, { name, parent: `/sys/devices/usb1/${name}`, ioctl: cardNode(board, card) });
}

const v4l2Nodes = (paths) => paths.filter((path) => !path.includes('i2c'));
const cardNamed = (inventory, name) => inventory.cards.find((card) => card.name === name);

test('one node of a card is opened, and not its radio or sub-device nodes', async () => {
  const { board, inventory } = await bench((board) => (board.card.extraCaps = 0));
  expect(inventory.cards[0].nodes).toEqual(
    expect.arrayContaining(['/dev/radio0', '/dev/v4l-subdev0']),
  );
  expect(v4l2Nodes(board.opened)).toEqual(['/dev/video0']);
});

test('a card with only a radio node stays closed until it is picked', async () => {
  const { board, engine, inventory } = await bench((board) => plugIn(board, 'radio1', 'tuner'));
  expect(cardNamed(inventory, 'tuner')).toMatchObject({
    closed: { node: '/dev/radio1' },
    chips: [],
  });
  expect(board.opened).not.toContain('/dev/radio1');
  const picked = await engine.call('openCard', { node: '/dev/radio1' });
  expect(cardNamed(picked, 'tuner').chips.map((chip) => chip.id)).toEqual(['bridge0']);
});

test.each(['vbi3', 'swradio3', 'v4l-touch3'])('chips are found through %s', async (entry) => {
  const { chip } = await bench((board) => plugIn(board, entry, 'stick'));
  expect(chip('stick').device).toBe(`/dev/${entry}`);
});

test('a sub-device node alone reaches its chip', async () => {
  const { board, chip, read } = await bench(undefined, '/dev/v4l-subdev0');
  expect(chip(SENSOR)).toMatchObject({ id: 'subdev0', device: '/dev/v4l-subdev0' });
  expect((await read(SENSOR, 0n))[0].value).toBe(0xden);
  expect(v4l2Nodes(board.opened)).toEqual(['/dev/v4l-subdev0']);
});

test('a name cut to 31 characters still matches its node', async () => {
  const name = 'a-sub-device-with-a-very-long-name 1-0044';
  const { inventory } = await bench((board) => {
    board.card.subdevs.push({ name });
    board.addNode('v4l-subdev7', {
      name,
      parent: '/sys/devices/other',
      ioctl: subdevNode(board, { name }),
    });
  });
  const chips = inventory.cards.flatMap((card) => card.chips);
  expect(chips.filter((chip) => chip.name.startsWith('a-sub-device'))).toHaveLength(1);
});

test('devices that come and go are announced, and known ones are not opened again', async () => {
  const { board, engine, sent } = await bench((board) => plugIn(board, 'video7', 'webcam'));
  await engine.call('followDevices', {});
  const opened = board.opened.length;
  plugIn(board, 'video8', 'grabber');
  const grabber = () => cardNamed(sent('inventory').at(-1), 'grabber');
  await expect.poll(grabber, { timeout: 10_000 }).toBeDefined();
  expect(v4l2Nodes(board.opened.slice(opened))).toEqual(['/dev/video8']);
  board.removeNode('video8');
  await expect.poll(grabber, { timeout: 10_000 }).toBeUndefined();
  expect([...board.descriptors.values()].map(({ path }) => path)).toEqual(['/dev/video0']);
});

test('a device that is unplugged fails as gone, and works again when it is back', async () => {
  const getRegister = (register) => (Object.assign(register, { val: 7n, size: 4 }), 0);
  const { board, read } = await bench((board) => plugIn(board, 'video7', 'stick', { getRegister }));
  board.removeNode('video7');
  expect((await read('stick', 0n))[0].problem).toMatchObject({ errno: 'ENODEV' });
  plugIn(board, 'video7', 'stick', { getRegister });
  expect((await read('stick', 0n))[0].value).toBe(7n);
});

test('each lack of access has its own cause', async () => {
  const locked = await bench((board) => (board.mayOpen = false));
  expect(locked.inventory.cards[0].failure).toMatchObject({
    errno: 'EACCES',
    cause: 'No permission to open /dev/video0',
  });

  const unprivileged = await bench((board) => (board.sysAdmin = false));
  await expect(unprivileged.read('demo-bridge', 0n)).rejects.toThrow(
    failureWith({
      cause: expect.stringContaining('CAP_SYS_ADMIN'),
      errno: 'EPERM',
      fix: 'authorise',
    }),
  );

  const stock = await bench((board) => {
    const ioctl = (request) => (request === VIDIOC_QUERYCAP ? 0 : -Errno.ENOTTY);
    board.addNode('video0', { name: 'stock', parent: '/sys/devices/platform/demo-capture', ioctl });
  });
  expect(stock.inventory.cards[0].failure.cause).toMatch(/CONFIG_VIDEO_ADV_DEBUG/);
  expect(v4l2Nodes(stock.board.opened)).toEqual(['/dev/video0']);
});

test('after indexes shift, reads and writes follow the name', async () => {
  const { board, read, write } = await bench();
  const audioWrites = vi.spyOn(board.card.subdevs[2], 'setRegister');
  board.card.subdevs.shift();
  expect((await write(SENSOR, 0x55n, 9n)).readBack.value).toBe(9n);
  expect(audioWrites).not.toHaveBeenCalled();
  await expect(read(DECODER, 0n)).rejects.toThrow(/gone/);
});

test('values read while the indexes shift are dropped', async () => {
  const { board, read } = await bench();
  const decoder = board.card.subdevs[0];
  const { getRegister } = decoder;
  decoder.getRegister = (register) => (board.card.subdevs.shift(), getRegister(register));
  expect((await read(DECODER, 0n, 1n)).map(({ value }) => value)).toEqual([undefined, undefined]);
});

test('a write never lands on the twin of a chip that has gone', async () => {
  const twins = [0, 1].map(() => ({
    name: 'twin',
    getRegister: () => 0,
    setRegister: vi.fn(() => 0),
  }));
  const { board, write } = await bench((board) => board.card.subdevs.unshift(...twins));
  board.card.subdevs.shift();
  await expect(write('twin', 0n, 1n)).rejects.toThrow(/gone/);
  expect(twins[1].setRegister).not.toHaveBeenCalled();
});

test('the one named device leaves the tree when it is unplugged', async () => {
  const { board, engine } = await bench((board) => plugIn(board, 'video7', 'stick'), '7');
  board.removeNode('video7');
  expect((await engine.call('refresh', {})).cards).toEqual([]);
});

test('released nodes stay closed, and an access asks its own card again', async () => {
  const { board, engine, read } = await bench((board) => plugIn(board, 'video7', 'stick'));
  await engine.call('release', {});
  board.opened.length = 0;
  board.card.subdevs[3].getRegister = () => 0;
  plugIn(board, 'video8', 'grabber');
  expect(cardNamed(await engine.call('refresh', {}), 'grabber').closed.node).toBe('/dev/video8');
  expect([board.opened, board.descriptors.size]).toEqual([[], 0]);

  await read(SENSOR, 0n);
  const { cards } = await engine.call('refresh', {});
  expect(cards[0].chips.find(({ name }) => name === 'demo-scaler').readable).toBe(true);
  expect(board.opened).toEqual(['/dev/video0', '/dev/video1']);
});

test('a released card keeps its chips and their routes when its driver is reloaded', async () => {
  const getRegister = (register) => (Object.assign(register, { val: 7n, size: 4 }), 0);
  const { board, engine, read } = await bench((board) =>
    plugIn(board, 'video7', 'stick', { getRegister }),
  );
  await engine.call('release', {});
  board.removeNode('video7');
  await engine.call('refresh', {});
  plugIn(board, 'video7', 'stick', { getRegister });
  expect(cardNamed(await engine.call('refresh', {}), 'stick').chips).toHaveLength(1);
  expect((await read('stick', 0n))[0].value).toBe(7n);
});

test("Jetson's capture node stays closed until it is picked", async () => {
  const { board } = await bench((board) => plugIn(board, 'video7', 'vi-output, imx219 9-0010'));
  expect(board.opened).not.toContain('/dev/video7');
});

/** Adds sensors on an I2C bus of the SoC, so that in sysfs they are not below any card. */
function addBoardSensors(board, driver = 'j721e-csi2rx') {
  plugIn(board, 'video7', 'stick');
  const subdevs = [{ name: 'ov7670 4-0021', getRegister: () => 0 }];
  const receiver = { driver: 'csi', card: 'csi', busInfo: '', bridge: { name: 'csi' }, subdevs };
  const parent = '/sys/devices/platform/csi';
  board.addNode('video9', { name: 'csi', parent, ioctl: cardNode(board, receiver) });
  board.links.set('/sys/class/video4linux/video9/device/driver', `/drivers/${driver}`);
  board.links.set('/sys/class/video4linux/video7/device', '/sys/devices/usb1/1-1');
  board.files.set('/sys/bus/i2c/devices/i2c-1/name', () => 'demo bus');
  for (const [entry, name] of [
    ['4-0021', 'ov7670'],
    ['4-0010', 'imx219'],
    ['4-0036', 'homemade'],
  ]) {
    board.files.set(`/sys/bus/i2c/devices/${entry}/name`, () => name);
    board.links.set(`/sys/bus/i2c/devices/${entry}/driver`, `/sys/bus/i2c/drivers/${name}`);
  }
}

test.each([
  ['ov7670', undefined, false],
  ['4:0x36', undefined, false],
  ['ov7760', undefined, false],
  ['subdev1', undefined, false],
  ['ov7670', 'v4l2', true],
  ['csi', undefined, true],
])("for %s by the route %s, an unknown SoC's receiver is opened: %s", async (name, via, opens) => {
  const board = createDemoBoard();
  addBoardSensors(board, 'acme-csi');
  const engine = new EngineClient(directLink(board));
  await engine.call('scan', { opens: 'all' });
  await engine.call('listCaptureNodes', {});
  await engine.call('readPipeline', { nodes: ['/dev/video9'] });
  await engine.call('lookFor', { name, via });
  expect(board.opened.includes('/dev/video9')).toBe(opens);
});

test.each([
  ['demo-sensor', undefined, ['video0', 'video1']],
  ['demo-sensor', 'i2c', []],
  ['stick', undefined, ['video7']],
  ['imx219', undefined, []],
  ['4:0x10', undefined, []],
  ['homemade', 'i2c', []],
  ['4:0x36', undefined, ['video9']],
  ['1:0x5c', undefined, ['video0', 'video1']],
  ['ov7670', undefined, ['video9']],
  ['ov7670', 'i2c', []],
  ['demo-scaler', undefined, ['video0', 'video1', 'video7', 'video9']],
  ['subdev1', undefined, ['video0', 'video1', 'video7', 'video9']],
])('%s by the route %s is found by opening %j', async (name, via, nodes) => {
  const board = createDemoBoard();
  addBoardSensors(board);
  const engine = new EngineClient(directLink(board));
  await engine.call('scan', { opens: 'none' });
  const chips = allChips(await engine.call('lookFor', { name, via }));
  expect(chipsNamed(chips, name)).toHaveLength(1);
  // Opening a media node runs no code of a driver.
  expect(board.opened.filter((node) => node !== '/dev/media0')).toEqual(
    nodes.map((node) => `/dev/${node}`),
  );
});
