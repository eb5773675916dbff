import { expect, test } from 'vitest';
import { finalValues } from '../model/final-values';
import { nameValues } from './named-values';

const MAP = {
  registers: [
    {
      name: 'MODE',
      address: 0n,
      size: 1,
      fields: [
        { name: 'HIGH', msb: 7, lsb: 4 },
        { name: 'LOW', msb: 3, lsb: 0 },
      ],
    },
    { name: 'LINES', address: 2n, size: 2, byteOrder: 'little', fields: [] },
  ],
};

const named = (...steps: object[]) =>
  nameValues(finalValues(steps.map((step) => ({ kind: 'value', size: 1, ...step }))), MAP).map(
    ({ name, reading, meaning }) => [name, reading.value, ...meaning],
  );

test('a value that spans registers is joined in its byte order', () => {
  expect(
    named({ address: 2n, value: 0x65n }, { address: 3n, value: 4n }, { address: 4n, value: 9n }),
  ).toEqual([
    ['LINES', 0x465n, '1125'],
    ['', 9n],
  ]);
});

test('bits that the file does not give are not decoded', () => {
  expect(named({ address: 0n, value: 5n, mask: 0xfn }, { address: 3n, value: 4n })).toEqual([
    ['MODE', 5n, 'LOW=5'],
    ['LINES[15:8]', 4n],
  ]);
});
