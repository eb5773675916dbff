import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labelWidth, placeFlags, placeTicks } from './ruler-layout';

test('every label of the axis is exactly its time, and clear of the next', () => {
  fc.assert(
    fc.property(
      fc.nat(1e9),
      fc.integer({ min: 10, max: 7e8 }),
      fc.integer({ min: 200, max: 2000 }),
      (from, span, width) => {
        const ticks = placeTicks(from, from + span, width);
        ticks.forEach(({ time, text, x }, index) => {
          expect(parseFloat(text) * 1000).toBeCloseTo(time, 3);
          expect(x + labelWidth(text)).toBeLessThan(ticks[index + 1]?.x ?? Infinity);
        });
      },
    ),
  );
});

test('flags never overlap or leave the ruler, and markers are never left out', () => {
  const at = fc.integer({ min: 0, max: 300 });
  fc.assert(
    fc.property(fc.array(at, { maxLength: 200 }), at, at, at, (writes, a, b, trigger) => {
      const flags = [
        ...writes.map((x) => ({ kind: 'write', x, text: 'W', title: '' })),
        ...[a, b].map((x) => ({ kind: 'marker', x, text: 'A 12.345 s', title: '' })),
        { kind: 'trigger', x: trigger, text: 'Trigger', title: '' },
      ];
      const placed = placeFlags(flags, 300);
      expect(placed.filter(({ kind }) => kind !== 'write')).toHaveLength(3);
      expect(placed[0].left).toBeGreaterThanOrEqual(0);
      placed.forEach(({ left, width }, index) =>
        expect(left + width).toBeLessThanOrEqual(placed[index + 1]?.left ?? 300),
      );
    }),
  );
});
