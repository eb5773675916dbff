import { expect, test, vi } from 'vitest';
import { SYMPTOMS } from '@shared/model/receivers/symptoms';
import { VIDIOC_STREAMON } from '../../hardware/abi/capture';
import { V4L2_CLASS } from '../../hardware/sysfs/nodes';
import { Errno } from '../../hardware/system/errno';
import { bench, SENSOR } from '../testing/bench';

const NODE = { node: '/dev/video0' };
const inspect = (engine, more = {}) =>
  engine.call('inspectReceiver', { job: 'r', ...NODE, ...more });
const seen = ({ findings }) =>
  findings.flatMap(({ observed }) => observed.map(({ text, times }) => `${times}x ${text}`));

/** Makes the demo's capture node that of a block of an SoC, with this driver. */
const asBlock = (driver: string) => (board) => {
  board.links.set(`${V4L2_CLASS}/video0/device`, '/sys/devices/platform/ff910000.csi');
  board.links.set(`${V4L2_CLASS}/video0/device/driver`, `/sys/bus/platform/drivers/${driver}`);
};

test('a silent stream is explained by what was logged since it started, and no earlier', async () => {
  const { engine, board, write } = await bench();
  board.capture.onClockLost();
  await engine.call('startStream', NODE);
  expect(await engine.call('explainNoFrames', NODE)).toBeNull();
  await write(SENSOR, 0x87n, 0x10n);
  await vi.waitFor(async () =>
    expect(await engine.call('explainNoFrames', NODE)).toMatchObject({
      cause: expect.stringContaining('The kernel log shows demo-capture: no high-speed clock'),
      cure: SYMPTOMS.noClock,
    }),
  );
  const during = await inspect(engine);
  expect([during.since, seen(during)]).toEqual(['stream', ['1x no high-speed clock']]);
  expect(during.interrupts).toMatchObject([{ name: 'demo-capture', recent: 0 }]);
  await engine.call('stopStream', {});
  const after = await inspect(engine);
  expect([after.since, seen(after)]).toEqual(['boot', ['2x no high-speed clock']]);
  expect(board.reports.readers.size).toBe(0);
});

test("a start that fails quotes the driver's error", async () => {
  const { engine, board } = await bench((demo) => {
    const ioctl = demo.devices.get(NODE.node);
    demo.devices.set(NODE.node, (request, struct) => {
      if (request !== VIDIOC_STREAMON) return ioctl(request, struct);
      demo.reports.log('demo-sensor 1-0021: PLL did not lock');
      return -Errno.EIO;
    });
  });
  await expect(engine.call('startStream', NODE)).rejects.toThrow(
    /shows demo-sensor 1-0021: PLL did/,
  );
  expect(board.reports.readers.size).toBe(0);
});

test("only this camera's lines count, and looking opens no V4L2 node and reaches no chip", async () => {
  const { engine, board } = await bench((demo) => {
    asBlock('unicam')(demo);
    demo.addNode('video7', {
      name: 'other',
      parent: '/sys/devices/platform/fe8.csi',
      ioctl: () => -1,
    });
    demo.links.set(`${V4L2_CLASS}/video7/device/driver`, '/sys/bus/platform/drivers/unicam');
  });
  board.reports.log('unicam fe8.csi: Detected resolution: 0x0', { device: 'fe8.csi' });
  board.reports.log('unicam ff910000.csi: Detected resolution: 8x6', {
    device: 'ff910000.csi',
    level: 6,
  });
  board.reports.log('mipi2-csi2-hw ERR1:0x10');
  board.reports.log('imx219 9-0010: read error: -121');
  board.opened.length = 0;
  const report = await inspect(engine);
  expect([seen(report), report.messages]).toEqual([['1x detected a size of 8x6'], []]);
  expect([...new Set(board.opened)]).toEqual(['/dev/media0']);
  expect(report.hasNeighbour).toBe(true);
  expect(board.bus.counts).toEqual({ reads: 0, writes: 0 });
});

test("an SoC's block is asked for its status only during our stream, and only if it is awake", async () => {
  const { engine, board } = await bench(asBlock('unicam'));
  const idle = await inspect(engine, { withStatus: true });
  expect(idle.statuses.map(({ node }) => node)).not.toContain(NODE.node);
  expect(idle.unread).toMatchObject([{ fix: 'streamFirst' }]);
  await engine.call('startStream', NODE);
  const { statuses, unread } = await inspect(engine, { withStatus: true });
  expect(statuses.map(({ node }) => node)).toEqual(['/dev/v4l-subdev0', NODE.node]);
  expect(statuses[1].lines).toEqual([expect.stringContaining('Frames received')]);
  expect(unread).toEqual([]);
  board.files.set('/sys/devices/platform/ff910000.csi/power/runtime_status', () => 'suspended');
  const asleep = await inspect(engine, { withStatus: true });
  expect(asleep.statuses).toHaveLength(1);
  expect(asleep.unread[0].cause).toContain('is suspended');
});

test('counters in debugfs are decoded, and a file that powers the block is read only on request', async () => {
  const isp = await bench(asBlock('rkisp1'));
  for (const [file, text] of Object.entries({
    mipi_error: '12',
    data_loss: '0',
    inform_size_error: '3',
  }))
    isp.board.files.set(`/sys/kernel/debug/ff910000.csi/${file}`, () => text);
  expect(seen(await inspect(isp.engine))).toEqual(['12x error on the link', '3x input size error']);

  const cfe = await bench(asBlock('rp1-cfe'));
  const read = vi.fn(() => 'CSI2_STATUS \t0x00000000\nCSI2_DISCARDS_UNMATCHED \t0x2c000438');
  cfe.board.files.set('/sys/kernel/debug/rp1-cfe:ff910000.csi/csi2_regs', read);
  await inspect(cfe.engine);
  expect(read).not.toHaveBeenCalled();
  expect(seen(await inspect(cfe.engine, { withStatus: true }))).toEqual([
    expect.stringMatching(/^1080x packets discarded.*RAW12/),
  ]);
});

test('a log that cannot be read is not taken for a clean one, and no driver is asked in vain', async () => {
  const { engine, board } = await bench();
  board.sysAdmin = false;
  board.opened.length = 0;
  const { since, unread } = await inspect(engine, { withStatus: true });
  expect(since).toBeUndefined();
  expect(unread).toContainEqual(expect.objectContaining({ fix: 'authorise' }));
  expect([...new Set(board.opened)]).toEqual(['/dev/media0']);
});

test("Rockchip's file in /proc is decoded on request", async () => {
  const { engine, board } = await bench(asBlock('rkcif'));
  const counters = ['csi over flow:0', 'csi size err:41', 'frame dma end:7 0 0 0'];
  board.files.set('/proc/ff910000.csi', () => counters.map((each) => `\t\t\t${each}`).join('\n'));
  expect(seen(await inspect(engine))).toEqual([]);
  expect(seen(await inspect(engine, { withStatus: true }))).toEqual([
    '41x size error',
    '7x frames counted',
  ]);
});

test("a trace has the camera's messages only if asked, and never those of other devices", async () => {
  const { engine, board, chip, sent } = await bench();
  for (const messages of [false, true]) {
    await engine.call('startTrace', { chips: [chip(SENSOR).key], messages });
    board.reports.log('wlan0: associated');
    board.reports.log('[   12.500000] demo-sensor 1-0021: PLL did not lock');
    board.capture.onClockLost();
    await engine.call('stopTrace', {});
  }
  const events = sent('traced').flatMap((batch) => batch.events);
  expect(events.filter(({ kind }) => kind === 'message')).toMatchObject([
    { kind: 'message', state: 'demo-sensor 1-0021: PLL did not lock' },
    { kind: 'message', state: 'demo-capture demo-capture: clock lane timeout' },
  ]);
});
