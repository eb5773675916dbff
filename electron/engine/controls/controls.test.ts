import { expect, test } from 'vitest';
import { diagnoseKernel } from '@shared/analysis/diagnosis';
import { explainTrials } from '@shared/analysis/controls/explain';
import { VIDIOC_QUERY_EXT_CTRL, QUERY } from '../../hardware/abi/controls';
import { Errno } from '../../hardware/system/errno';
import { bench, speedUpClock, SENSOR, SLEEPER } from '../testing/bench';

const EXPOSURE = 0x980911;

/** Makes the sensor's node call `alter` after each ioctl, so that a test can change the reply. */
const afterControlCalls = (alter) => (board) => {
  const node = board.devices.get('/dev/v4l-subdev0');
  board.devices.set('/dev/v4l-subdev0', (request, struct) => {
    const result = node(request, struct);
    alter(request, struct);
    return result;
  });
};

test('tracing and listing controls make no access, and changes need writes to be on', async () => {
  const { engine, board } = await bench();
  await engine.call('startTrace', { chips: [SENSOR] });
  await engine.call('listControls', { chip: SENSOR });
  expect(board.bus.counts).toEqual({ reads: 0, writes: 0 });
  for (const [name, more] of [
    ['setControl', { id: EXPOSURE, value: 5n }],
    ['explainControl', { id: EXPOSURE, job: 'x' }],
    ['checkDriver', { job: 'x' }],
    ['traceProbe', {}],
  ])
    await expect(engine.call(name, { chip: SENSOR, ...more })).rejects.toThrow('Writes are off');
  await engine.call('reset', {});
  expect(board.tracefs.instances.size).toBe(0);
});

test('an explanation that is cancelled puts the control back', async () => {
  const { engine, board } = await bench();
  await engine.call('allowWrites', { allowed: true });
  const { chip } = board.bus.chips[0x21];
  const write = chip.write;
  chip.write = (address, value) => {
    if (address === 0x11) void engine.send('cancel', { job: 'x' });
    write(address, value);
  };
  await expect(
    engine.call('explainControl', { job: 'x', chip: SENSOR, id: EXPOSURE }),
  ).rejects.toThrow('Cancelled');
  expect([chip.read(0x10), chip.read(0x11), board.tracefs.instances.size]).toEqual([1, 0, 0]);
});

test('a control that cannot be put back is named, with its earlier value', async () => {
  let isGrabbed = false;
  const { engine, board, left } = await bench(
    afterControlCalls((request, struct) => {
      if (isGrabbed && request === VIDIOC_QUERY_EXT_CTRL) struct.writeUInt32LE(0x2, QUERY.flags);
    }),
  );
  await engine.call('allowWrites', { allowed: true });
  board.bus.chips[0x21].chip.write = (address) => (isGrabbed ||= address === 0x11);
  speedUpClock();
  await expect(
    engine.call('explainControl', { job: 'x', chip: SENSOR, id: EXPOSURE }),
  ).rejects.toThrow('locked');
  expect(left).toMatchObject([
    {
      cause: expect.stringContaining(
        'exposure control of demo-sensor 1-0021 was not put back to 256',
      ),
      cure: 'To put it back, run: v4l2-ctl -d /dev/v4l-subdev0 -c exposure=256',
    },
  ]);
});

test('following the controls leaves a volatile one and its switch unread', async () => {
  const { engine } = await bench(
    afterControlCalls((request, struct) => {
      if (request === VIDIOC_QUERY_EXT_CTRL && struct.readUInt32LE(QUERY.id) === EXPOSURE)
        struct.writeUInt32LE(0x80, QUERY.flags);
    }),
  );
  const unread = async (quietly) =>
    (await engine.call('listControls', { chip: SENSOR, quietly })).controls
      .filter(({ value }) => value === undefined)
      .map(({ name }) => name);
  expect(await unread(false)).toEqual([]);
  expect(await unread(true)).toEqual(['exposure', 'gain_automatic']);
  await engine.call('allowWrites', { allowed: true });
  await expect(
    engine.call('setControl', { chip: SENSOR, id: EXPOSURE, value: 5n }),
  ).rejects.toThrow('sets it by itself');
});

test('a value with its low byte first is found, and a group hold is no part of it', () => {
  const trial = (value) => ({
    value,
    registers: new Map(
      [
        [0x3001n, 0n],
        [0x3018n, (value + 40n) & 0xffn],
        [0x3019n, (value + 40n) >> 8n],
      ].map(([address, byte]) => [address, { size: 1, value: byte }]),
    ),
  });
  expect(explainTrials('blank', 'trace', [4n, 700n, 5000n].map(trial))).toMatchObject({
    driven: [{ address: 0x3018n, size: 2, byteOrder: 'little', formula: 'blank + 40' }],
    alsoWritten: [0x3001n],
  });
});

test('deferred probes are in the diagnosis, with their reasons', async () => {
  const { engine } = await bench(({ files }) =>
    files.set(
      '/sys/kernel/debug/devices_deferred',
      () => '10-0010\timx219: failed to get xclk\nfe801000.csi\t',
    ),
  );
  const [{ name, checks }, ...others] = diagnoseKernel(await engine.call('kernelState', {}));
  expect([name, others]).toEqual(['Deferred probes', []]);
  expect(checks.map(({ subject, failure }) => [subject, failure.cause])).toEqual([
    ['10-0010', 'imx219: failed to get xclk'],
    ['fe801000.csi', 'Its driver gave no reason'],
  ]);
});

test('the head of a cluster is left unread, whatever its name', async () => {
  const flags = { [EXPOSURE]: 0x80, 0x980914: 0x8 };
  const { engine } = await bench(
    afterControlCalls((request, struct) => {
      const own = request === VIDIOC_QUERY_EXT_CTRL && flags[struct.readUInt32LE(QUERY.id)];
      if (own) struct.writeUInt32LE(own, QUERY.flags);
    }),
  );
  const { controls } = await engine.call('listControls', { chip: SENSOR, quietly: true });
  expect(controls.find(({ name }) => name === 'horizontal_flip').isUnread).toBe(true);
});

test("following a UVC camera's controls asks it nothing", async () => {
  let calls = 0;
  const { engine } = await bench((board) => {
    board.card.driver = 'uvcvideo';
    afterControlCalls(() => calls++)(board);
  });
  await engine.call('listControls', { chip: SENSOR });
  calls = 0;
  const { controls } = await engine.call('listControls', { chip: SENSOR, quietly: true });
  expect([calls, controls.every(({ isUnread }) => isUnread)]).toEqual([0, true]);
});

test('with -d, the node of the controls is closed before the driver is unbound', async () => {
  const { engine, board } = await bench(undefined, '/dev/video0');
  await engine.call('listControls', { chip: SENSOR });
  const isOpen = () => [...board.descriptors.values()].some(({ path }) => path.includes('subdev'));
  const states = [isOpen()];
  board.writers.set('/sys/bus/i2c/drivers/demo-sensor/unbind', () => void states.push(isOpen()));
  await engine.call('allowWrites', { allowed: true });
  await engine.call('traceProbe', { chip: SENSOR });
  expect(states).toEqual([true, false]);
});

test('an older kernel has its power states polled, and its SMBus events found among those of I2C', async () => {
  const { engine, board, sent } = await bench((board) => {
    const writeText = board.writeText.bind(board);
    board.writeText = (path, text) =>
      /events\/(rpm|smbus)\//.test(path) ? -Errno.ENOENT : writeText(path, text);
  });
  const { notes } = await engine.call('startTrace', { chips: [SLEEPER] });
  expect(notes).toEqual([expect.stringContaining('power states are polled')]);
  const [{ settings }] = board.tracefs.instances.values();
  expect(settings.get('events/i2c/smbus_write/enable')).toBe('1');
  await engine.call('keepPowered', { chip: SLEEPER, keep: true });
  await engine.call('stopTrace', {});
  expect(sent('traced').flatMap(({ events }) => events)).toMatchObject([{ kind: 'power' }]);
});
