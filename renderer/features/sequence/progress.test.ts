import { expect, test } from 'vitest';
import { messageAt, nextStride, stepsUpTo } from './progress';

const write = (address, continues) => ({ address, value: 0n, continues });
const steps = [{ delayMs: 1 }, write(1n), write(2n, true), { delayMs: 1 }, write(3n), write(4n)];
const progress = (next, leftOut = []) => ({
  plan: { steps, restores: false },
  next,
  leftOut: new Set(leftOut),
});

test('a message is never stepped through in parts, and takes its delays along', () => {
  expect(messageAt(steps, 2)).toEqual([1, 2]);
  expect(nextStride(progress(0))).toEqual([0, 1, 2, 3]);
  expect(nextStride(progress(4))).toEqual([4]);
  expect(nextStride(progress(4, [4n]))).toEqual([5]);
  expect(stepsUpTo(progress(0), 1)).toEqual([0, 1, 2, 3]);
  expect(nextStride(progress(6))).toEqual([]);
});
