import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitsAfter, NO_DRAFT, valueToSend, wantBits } from './draft';

const byte = fc.bigInt(0n, 0xffn);
const all = 0xffn;

test('whatever is clicked, the bits show what a chip would hold after the write', () => {
  fc.assert(
    fc.property(byte, byte, fc.array(fc.nat(7)), (current, write1Clears, clicks) => {
      const context = { all, write1Clears, current };
      let draft = NO_DRAFT;
      let meant = current;
      for (const bit of clicks.map((click) => 1n << BigInt(click))) {
        if (bit & write1Clears & ~current) continue;
        meant ^= bit;
        draft = wantBits(draft, bit, meant, context);
      }
      expect(bitsAfter(draft, all, context)).toBe(meant);
      if (draft.mask === 0n) return;
      const sent = valueToSend(draft, context);
      expect((sent & ~write1Clears) | (current & write1Clears & ~sent)).toBe(meant);
    }),
  );
});

test('clicking a bit twice leaves no draft', () => {
  const context = { all, write1Clears: 0n, current: 4n };
  expect(wantBits(wantBits(NO_DRAFT, 1n, 1n, context), 1n, 0n, context)).toEqual(NO_DRAFT);
});

test('a drafted field of an unread register makes up no other bits', () => {
  const context = { all, write1Clears: 0n };
  const draft = wantBits(NO_DRAFT, 7n, 1n, context);
  expect([bitsAfter(draft, 7n, context), bitsAfter(draft, 8n, context)]).toEqual([1n, undefined]);
  expect(valueToSend(draft, context)).toBeUndefined();
});
