import { expect, test } from 'vitest';
import { checkPipeline } from '@shared/analysis/pipeline/check';
import { describePadFormat } from '@shared/analysis/pipeline/describe';
import { VIDIOC_REQBUFS } from '../../hardware/abi/capture';
import { bench, BRIDGE, SENSOR } from '../testing/bench';

const node = '/dev/video0';
const SMALL = { node, size: { width: 320, height: 240 }, fourcc: 'pRAA' };

const formatsOf = ({ entities }) => entities.map(({ pads }) => describePadFormat(pads[0].format));

test('a plan changes nothing, and setting it needs writes to be on', async () => {
  const { engine, board } = await bench();
  const before = await engine.call('readPipeline', { nodes: [node] });
  const { changes, predicted, choices } = await engine.call('planFormats', SMALL);
  expect(formatsOf(predicted)).toEqual(['SRGGB10_1X10 320x240', 'pRAA 320x240']);
  expect(choices).toMatchObject({ codes: ['SRGGB10_1X10'], fourccs: ['RG10', 'pRAA'] });
  await expect(engine.call('setFormats', { node, settings: changes })).rejects.toThrow('are off');
  expect(await engine.call('readPipeline', { nodes: [node] })).toEqual(before);
  expect(board.bus.counts.writes).toBe(0);
});

test('the undo of a change brings back an unusual stride too', async () => {
  const { engine, write } = await bench();
  await write(BRIDGE, 0x1cn, 1344n);
  const before = await engine.call('readPipeline', { nodes: [node] });
  const { changes, predicted } = await engine.call('planFormats', SMALL);
  const made = await engine.call('setFormats', { node, settings: changes });
  expect(made.pipeline).toEqual(predicted);
  expect((await engine.call('setFormats', { node, ...made.undo })).pipeline).toEqual(before);
});

test("with no wish, only the node follows the sensor's size", async () => {
  const { engine, write } = await bench();
  expect((await engine.call('planFormats', { node })).changes).toEqual([]);
  await write(SENSOR, 0x20n, 1n);
  const { changes, predicted } = await engine.call('planFormats', { node });
  expect(changes).toMatchObject([{ entity: 'demo capture', accepted: { width: 384 } }]);
  expect(checkPipeline(predicted, node).hasMismatch).toBe(false);
});

test.each([
  [{ code: 'Y8_1X8' }, 'It lists SRGGB10_1X10'],
  [{ size: { width: 100, height: 100 } }, 'It lists 640x480, 320x240'],
  [{ fourcc: 'YUYV' }, 'It lists RG10, pRAA'],
])('%j is refused, since no driver lists it', async (wish, cure) => {
  const { engine } = await bench();
  expect((await engine.send('planFormats', { node, ...wish })).failure.cure).toContain(cure);
});

test("the sensor is left alone while another program has the node's buffers", async () => {
  const { engine, board } = await bench();
  const { changes } = await engine.call('planFormats', SMALL);
  await engine.call('allowWrites', { allowed: true });
  board.devices.get(node)(VIDIOC_REQBUFS, Buffer.from([4, ...Array(19).fill(0)]));
  await expect(engine.call('setFormats', { node, settings: changes })).rejects.toThrow(
    'Another program is streaming',
  );
  expect(board.bus.counts.writes).toBe(0);
});

test('a failure ends the changes, and is reported with those that were made', async () => {
  const { engine, board } = await bench();
  const { changes } = await engine.call('planFormats', SMALL);
  await engine.call('allowWrites', { allowed: true });
  board.bus.silenced.add(0x21);
  const made = await engine.call('setFormats', { node, settings: changes.toReversed() });
  expect(made).toMatchObject({
    changes: [{ entity: 'demo capture' }],
    failure: { cause: `${SENSOR} did not take the format` },
    undo: { settings: [{ entity: 'demo capture', format: { code: 'RG10', width: 640 } }] },
  });
});

test("another program's stream is reported once for each start", async () => {
  const { engine, board, sent } = await bench();
  await engine.call('followStreamStarts', { nodes: [node] });
  let timeMs = 0;
  /** Returns how many starts have been reported after frames with these numbers. */
  async function startsAfter(...sequences) {
    for (const sequence of sequences) {
      const fields = `minor = 1, index = 0, timestamp = ${(timeMs += 33)}000000, sequence = ${sequence}`;
      board.tracefs.emit('v4l2/v4l2_dqbuf', fields);
    }
    await expect.poll(() => [...board.tracefs.instances.values()][0].text).toBe('');
    await engine.call('ping', {});
    return sent('streamStarted').length;
  }
  // A stream that was already running, and one whose two fields share a number.
  expect(await startsAfter(500, 501, 501)).toBe(0);
  expect(await startsAfter(0, 0, 1, 2)).toBe(1);
  expect(await startsAfter(3, 9)).toBe(1);
  expect(await startsAfter(0)).toBe(2);
  timeMs += 5000;
  expect(await startsAfter(0)).toBe(3);
  await engine.call('followStreamStarts', { nodes: [] });
  expect(board.tracefs.instances.size).toBe(0);
});
