import { expect, test } from 'vitest';
import { findWidths } from './widths';

test('a helper that writes the high byte first shows the byte order', () => {
  const code =
    'int put16(u16 at, u16 word) { put(at, word >> 8); return put(at + 1, word & 0xff); }';
  expect(findWidths(code).byteOrder).toBe('big');
  expect(findWidths('put(at, word & 0xff); put(at + 1, word >> 8);').byteOrder).toBeUndefined();
});
