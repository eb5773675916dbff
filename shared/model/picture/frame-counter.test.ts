import { expect, test } from 'vitest';
import { FrameCounter } from './frame-counter';

/** Counts frames that are these many periods of 40 ms apart, and that are numbered without gaps. */
function counted(gaps: number[], step = 1) {
  let timeMs = 0;
  const ticks = [0, ...gaps].map((gap, at) => ({
    timeMs: (timeMs += 40 * gap),
    sequence: at * step,
    isDamaged: false,
  }));
  return new FrameCounter(ticks);
}

const steady = (length: number, gap = 1) => Array(length).fill(gap);

test('drops are unknown where a few frames have no numbers', () => {
  const { dropped, fps } = counted([1, 1], 0);
  expect([dropped, fps]).toEqual([undefined, 25]);
});

test('the rate counts dropped frames too, across a wrap and in any order', () => {
  const ticks = [0, 1, 4, 3].map((frame) => ({
    timeMs: 40 * frame,
    sequence: (2 ** 32 - 2 + frame) % 2 ** 32,
    isDamaged: frame === 1,
  }));
  const { frames, dropped, damaged, fps } = new FrameCounter(ticks);
  expect([frames, dropped, damaged, fps]).toEqual([4, 1, 1, 25]);
  expect(new FrameCounter([ticks[0], { ...ticks[0], sequence: 1 }]).fps).toBeUndefined();
});

test.each([0, 1])('a gap in the timestamps is a miss, with numbers that rise by %i', (step) => {
  const { dropped, fps } = counted([1, 1, 2, 1, 1, 1, 4, 1, 1], step);
  expect([dropped, fps]).toEqual([4, 25]);
  expect(counted([1, 2, 1, 2, 1, 2, 1], step).dropped).toBe(3);
  expect(counted([1.05, 0.95, 2.1, 0.97, 1], step).dropped).toBe(1);
});

test('each miss of a long stream is counted once, wherever it falls', () => {
  for (let at = 1; at < 150; at++)
    expect([at, counted([...steady(at), 2, ...steady(150 - at)]).dropped]).toEqual([at, 1]);
  expect(counted(steady(200).flatMap(() => [1, 1, 3, 1, 1])).dropped).toBe(400);
});

test.each([
  ['a slower rate', [...steady(30), ...steady(30, 2)]],
  ['a faster rate', [...steady(30, 2), ...steady(30)]],
  ['a late timestamp', [...steady(9), 1.9, 0.1, ...steady(9)]],
  ['one longer frame', [...steady(9), 1.5, ...steady(9)]],
  ['a slow start', [10, ...steady(9)]],
])('%s is no miss', (_, gaps) =>
  expect([0, 1].map((step) => counted(gaps, step).dropped)).toEqual([0, 0]),
);

test('a few slower frames do not overrule sequence numbers, wherever they fall', () => {
  for (const at of [0, 9, 18])
    expect(counted([...steady(at), ...steady(4, 2), ...steady(18 - at)]).dropped).toBe(0);
});

test('a long stall is counted although the period is not exact', () => {
  expect(counted([...steady(9), 60.4, ...steady(9)], 0).dropped).toBe(59);
});
