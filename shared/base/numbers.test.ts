import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hex, MAX_U64, parseHex, parseNumber } from './numbers';

test('every 64-bit number survives each notation', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, MAX_U64), (value) => {
      for (const text of [hex(value, 4), `0b${value.toString(2)}`, value.toString()]) {
        expect(parseNumber(text)).toBe(value);
      }
      expect(parseHex(value.toString(16).toUpperCase())).toBe(value);
    }),
  );
});

test.each([
  ['010', 'Write 0x010 for hex or 10 for decimal'],
  ['ff', 'Did you mean 0xff?'],
  ['1Ah', 'Did you mean 0x1A?'],
  ['-1', 'is not a number'],
  ['1.5', 'is not a number'],
  ['', 'is not a number'],
  ['0x10000000000000000', 'does not fit in 64 bits'],
])('%j is refused', (text, message) => {
  expect(() => parseNumber(text)).toThrow(message);
});

test('in a hex cell, 0b1 is hex and not binary', () => {
  expect(parseHex('0b1')).toBe(0xb1n);
});
