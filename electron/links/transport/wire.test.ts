import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitLines } from './lines';
import { decodeMessage, encodeMessage } from './wire';

const roundTrip = (value: unknown) => decodeMessage(encodeMessage(value));

test('bigints, typed arrays and objects that look like them survive', () => {
  const leaf = fc.oneof(
    fc.bigInt({ min: -(2n ** 64n), max: 2n ** 64n }),
    fc.bigUint64Array(),
    fc.uint8Array(),
    fc.uint32Array(),
    fc.float64Array({ noNaN: true }),
    fc.string({ unit: 'binary' }),
    fc.constantFrom(null, true, 1.5, NaN, -Infinity),
  );
  const key = fc.constantFrom('a', '$', '$bigint', '$$bigint', '$Uint8Array');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(leaf, fc.array(tie('value')), fc.dictionary(key, tie('value'))),
  }));
  fc.assert(
    fc.property(value, (message) => {
      expect(encodeMessage(message)).not.toContain('\n');
      expect(roundTrip(message)).toEqual(message);
    }),
  );
});

test('a view is sent without the rest of its buffer', () => {
  expect(roundTrip(Uint32Array.of(1, 2, 3).subarray(1, 2))).toEqual(Uint32Array.of(2));
  expect(roundTrip(Buffer.from([1, 2]))).toEqual(Uint8Array.of(1, 2));
});

test('a missing value does not make its neighbour look tagged', () => {
  expect(roundTrip({ $bigint: '1', other: undefined })).toEqual({ $bigint: '1' });
});

test.each([
  '{',
  '{"$bigint":"0x1"}',
  '{"$bigint":1}',
  `{"$bigint":"${'9'.repeat(41)}"}`,
  '{"$Uint32Array":"AAA="}',
  '{"$constructor":""}',
])('%s is malformed', (line) => {
  expect(() => decodeMessage(line)).toThrow();
});

test('lines are whole wherever chunks end, and a long one costs only itself', () => {
  const bytes = Buffer.from('µs\n\n12345678\n123456789 and more\nlast\nunended');
  for (let size = 1; size <= bytes.length; size++) {
    const seen: string[] = [];
    const feed = splitLines(8, { line: (line) => seen.push(line), tooLong: () => seen.push('!') });
    for (let at = 0; at < bytes.length; at += size) feed(bytes.subarray(at, at + size));
    expect(seen).toEqual(['µs', '', '12345678', '!', 'last']);
  }
});
