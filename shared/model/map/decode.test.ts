import { expect, test } from 'vitest';
import { placeIn } from '../value-placement';
import { decodeWrite } from './decode';

const fields = [
  { name: 'HIGH', msb: 15, lsb: 12 },
  { name: 'ACROSS', msb: 11, lsb: 4 },
  { name: 'LOW', msb: 3, lsb: 0, values: [{ value: 4n, name: 'FOUR' }] },
];
const map = {
  registers: [
    { name: 'WORD', address: 0n, size: 2, fields },
    { name: 'LINES', address: 2n, size: 2, byteOrder: 'little', fields: [] },
  ],
};
const decode = (ref, value, mask) =>
  decodeWrite(map, (each) => placeIn({ size: 1, step: 1 }, each), { ref, value, mask });

test.each([
  [{ address: 0n, size: 2 }, 0x1234n, undefined, 'WORD', 'HIGH=1 ACROSS=35 LOW=FOUR'],
  [{ address: 1n }, 0x34n, undefined, 'WORD[7:0]', 'LOW=FOUR'],
  [{ address: 0n }, 0x10n, 0xf0n, 'WORD[15:12]', 'HIGH=1'],
  [{ address: 2n }, 0x65n, undefined, 'LINES[7:0]', ''],
  [{ address: 1n, size: 3 }, 0x046504n, undefined, 'WORD[7:0], LINES', 'LOW=FOUR 1125'],
  [{ address: 9n }, 1n, undefined, '', ''],
])('write %# gives a value only to what it sets whole', (ref, value, mask, name, meaning) => {
  expect(decode(ref, value, mask)).toMatchObject({ name, meaning });
});
