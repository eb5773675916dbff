import { encode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { measure } from '@shared/analysis/picture/measure';
import { rasterOf, valuesAt } from '@shared/analysis/picture/raster';
import { FrameCounter } from '@shared/model/picture/frame-counter';
import { withoutJpeg } from './decode-jpeg';
import { bench, BRIDGE, SENSOR } from '../testing/bench';

const NODE = { node: '/dev/video0' };
const EXPOSURE = { address: 0x10n, size: 2 };
const SWEEP = {
  job: 'sweep',
  chip: SENSOR,
  target: EXPOSURE,
  values: [50n, 100n, 200n],
  settlingFrames: 1,
};

async function streaming() {
  const setup = await bench();
  await setup.engine.call('startStream', NODE);
  const { chip } = setup.board.bus.chips[0x21];
  return {
    ...setup,
    sensor: chip,
    exposure: () => chip.read(0x10) * 256 + chip.read(0x11),
    raster: async (request = {}) => rasterOf(await setup.engine.call('takeFrame', request)),
  };
}

test('listing nodes and reading the pipeline and the declared timing reach no chip', async () => {
  const { engine, board, sent } = await bench();
  expect(await engine.call('listCaptureNodes', {})).toMatchObject([{ ...NODE, hasSensor: true }]);
  await engine.call('readPipeline', { nodes: [NODE.node] });
  expect(await engine.call('declaredTiming', { chip: SENSOR })).toMatchObject({
    pixelRate: 12.6e6,
  });
  expect(await engine.call('takeFrame', {})).toBeNull();
  expect([board.bus.counts, sent('streamed')]).toEqual([{ reads: 0, writes: 0 }, []]);
});

test("the demo's picture follows gain, flip and test pattern", async () => {
  const { write, raster } = await streaming();
  const [left, right] = [0, 540].map((x) => ({ left: x, top: 100, width: 100, height: 60 }));
  const first = await raster();
  await write(SENSOR, 0x13n, 0x08n);
  expect(measure(await raster()).mean / measure(first).mean).toBeCloseTo(0.5, 1);
  await write(SENSOR, 0x13n, 0x10n);
  await write(SENSOR, 0x18n, 0x01n);
  expect(measure(await raster(), left).mean / measure(first, right).mean).toBeCloseTo(1, 1);
  await write(SENSOR, 0x18n, 0x10n);
  const bars = await raster();
  expect([0, 638].map((x) => valuesAt(bars, x, 0))).toEqual([[['R', 1023]], [['R', 0]]]);
});

test('packed and shrunk frames have the levels of the plain one', async () => {
  const { engine, write, raster } = await streaming();
  const plain = measure(await raster()).mean;
  await engine.call('stopStream', {});
  await write(BRIDGE, 0x1cn, 800n);
  expect(await engine.call('startStream', NODE)).toMatchObject({ fourcc: 'pRAA' });
  expect(measure(await raster()).mean).toBe(plain);
  expect(measure(await raster({ shrink: 2 })).mean / plain).toBeCloseTo(1, 1);
});

test.each(['stopStream', 'release', 'reset'])('%s frees the node', async (way) => {
  const { engine } = await streaming();
  await engine.call(way, {});
  expect(await engine.call('takeFrame', {})).toBeNull();
  expect(await engine.call('startStream', NODE)).toMatchObject({ width: 640 });
});

test.each([EXPOSURE, { control: 0x980911 }])(
  'a sweep of %o needs writes, measures and puts back',
  async (target) => {
    const { engine, exposure } = await streaming();
    await expect(engine.call('sweep', { ...SWEEP, target })).rejects.toThrow('Writes are off');
    await engine.call('allowWrites', { allowed: true });
    const { points, earlier } = await engine.call('sweep', { ...SWEEP, target });
    expect(points.map(({ means }) => Math.round(means.Gr / points[0].means.Gr))).toEqual([1, 2, 4]);
    expect([earlier, exposure()]).toEqual([256n, 256]);
  },
);

test.each([
  ['cancel', { job: 'sweep' }],
  ['allowWrites', { allowed: false }],
  ['stopStream', {}],
  ['reset', {}],
])('a sweep that %s ends puts the value back', async (name, payload) => {
  const { engine, exposure } = await streaming();
  await engine.call('allowWrites', { allowed: true });
  const sweeping = engine.call('sweep', { ...SWEEP, settlingFrames: 100 });
  await expect.poll(exposure).toBe(50);
  await expect(engine.call('write', { chip: SENSOR, address: 0x13n, value: 1n })).rejects.toThrow(
    'A sweep is running',
  );
  await engine.call(name, payload);
  expect(await sweeping).toMatchObject({
    points: [],
    stoppedBy: { errno: 'ECANCELED' },
    notRestored: undefined,
  });
  expect(exposure()).toBe(256);
});

test('a sweep with a value that does not fit writes nothing', async () => {
  const { engine, board } = await streaming();
  await engine.call('allowWrites', { allowed: true });
  const { writes } = board.bus.counts;
  await expect(engine.call('sweep', { ...SWEEP, values: [1n, 0x10000n] })).rejects.toThrow(
    '0x10000',
  );
  expect(board.bus.counts.writes).toBe(writes);
});

test("a webcam's JPEG without Huffman tables is decoded, and a torn one is named", () => {
  const whole = encode(
    { width: 16, height: 16, data: Buffer.alloc(1024, 'c8641eff', 'hex') },
    95,
  ).data;
  const at = whole.indexOf('ffc4', 0, 'hex');
  const data = Buffer.concat([
    whole.subarray(0, at),
    whole.subarray(at + 2 + whole.readUInt16BE(at + 2)),
  ]);
  const frame = { format: { fourcc: 'MJPG', width: 16, height: 16, stride: 0 }, data, shrink: 1 };
  expect(
    measure(rasterOf(withoutJpeg(frame))).channels.map(({ mean }) => Math.round(mean / 10)),
  ).toEqual([20, 10, 3]);
  expect(() => withoutJpeg({ ...frame, data: data.subarray(0, 90) })).toThrow(
    'not a complete JPEG',
  );
});

test('a stop that follows a start at once leaves nothing streaming', async () => {
  const { engine, board } = await bench();
  await Promise.all([engine.call('startStream', NODE), engine.call('stopStream', {})]);
  expect(board.capture.isStreaming).toBe(false);
});

test('a register that does not take its earlier value again is reported', async () => {
  const { engine, sensor, left } = await streaming();
  await engine.call('allowWrites', { allowed: true });
  const { write } = sensor;
  let attempts = 0;
  sensor.write = (address, value) => (value === 1 ? attempts++ : write(address, value));
  expect(await engine.call('sweep', SWEEP)).toMatchObject({
    notRestored: { cause: 'It reads 0x00' },
  });
  expect(attempts).toBe(1);
  expect(left).toMatchObject([{ cure: expect.stringContaining('regscope write 1:0x21 ') }]);
});

test('a media node that cannot be opened costs a snapshot only its pipeline', async () => {
  const { engine, board } = await bench();
  board.devices.delete('/dev/media0');
  const request = { job: 'x', pipelineOf: [NODE.node] };
  const { pipeline, chips } = await engine.call('snapshot', {
    ...request,
    parts: [{ chip: SENSOR }],
  });
  expect([pipeline, chips.length]).toEqual([undefined, 1]);
  await expect(engine.call('snapshot', { ...request, parts: [] })).rejects.toThrow('/dev/media0');
});

test('frames get no numbers from a driver that leaves no gap for those it misses', async () => {
  const { engine, board, sent } = await bench();
  board.links.set('/sys/class/video4linux/video0/device/driver', '/sys/drivers/qcom-camss');
  await engine.call('refresh', {});
  await engine.call('startStream', NODE);
  for (let frames = 0; frames < 3; frames++) await engine.call('takeFrame', {});
  await engine.call('stopStream', {});
  const counter = new FrameCounter(sent('streamed').flatMap(({ ticks }) => ticks));
  expect([counter.frames >= 3, counter.dropped]).toEqual([true, undefined]);
  await expect(engine.call('observeFrameRate', { job: 'x', ...NODE })).rejects.toThrow('misses');
});

test('a driver check is refused while the picture runs', async () => {
  const { engine, board } = await streaming();
  await engine.call('allowWrites', { allowed: true });
  await expect(engine.call('checkDriver', { job: 'x', chip: SENSOR })).rejects.toThrow(
    'Stop the picture',
  );
  expect(board.bus.counts.writes).toBe(0);
});
