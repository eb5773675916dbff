import { expect, test } from 'vitest';
import { blockOf } from '@shared/model/register-block';
import { cellState, cellText, nextCell, STALE_AFTER_MS } from './cell';
import { inferRanges } from './saved-cells';

const reading = (value, address = 0n, size = 1) => ({ address, size, value });

test('a value is live, then changed, then live, then stale', () => {
  expect([cellState(undefined, 0), cellText(undefined, 1)]).toEqual(['unread', '··']);
  const first = nextCell(undefined, reading(1n), 0);
  const second = nextCell(first, reading(2n), 100);
  const third = nextCell(second, reading(2n), 2000);
  expect([first, second, third].map((cell) => cellState(cell, 2000))).toEqual([
    'live',
    'changed',
    'live',
  ]);
  expect(cellState(third, 2000 + STALE_AFTER_MS)).toBe('stale');
});

test('a failed read takes the old value off the screen', () => {
  const good = nextCell(undefined, reading(0x12n), 0);
  const failed = nextCell(good, { address: 0n, size: 0, problem: { cause: 'Bus error' } }, 1);
  expect([cellState(failed, 1), cellText(failed, 4), failed.lastKnown]).toEqual([
    'failed',
    '!!',
    0x12n,
  ]);
});

test("a snapshot's step comes from its addresses, and not from its size", () => {
  const rangesOf = (size, ...addresses) =>
    inferRanges(blockOf(addresses.map((address) => reading(0n, address, size))));
  expect(rangesOf(2, 0n, 1n, 2n)).toMatchObject([{ step: 1, last: 2n }]);
  expect(rangesOf(4, 0n, 4n, 0x1000n)).toMatchObject([{ step: 4, last: 4n }, { first: 0x1000n }]);
  expect(rangesOf(1, 0n, 0x10n)).toMatchObject([{ step: 1, last: 0n }, { first: 0x10n }]);
});
