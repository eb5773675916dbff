import { expect, test } from 'vitest';
import { outline } from '../formats/testing/outline';
import { finalValues, snapshotOf } from './final-values';
import { readings } from './register-block';
import { stepsOfBlock, type Step, type ValueStep } from './sequence-step';

function write(address: bigint, value: bigint, more: Partial<ValueStep> = {}): Step {
  return { kind: 'value', address, value, ...more };
}

function final(steps: Step[], size?: number, step = 1): string {
  return outline(
    stepsOfBlock(finalValues(steps, () => (size ? { size, step } : undefined)).registers),
  );
}

test('the last word on each register counts, in address order', () => {
  const gap: Step = { kind: 'gap', address: 3n, problem: { cause: 'x', errno: 'EIO' } };
  expect(final([write(3n, 1n), write(2n, 1n), { kind: 'delay', ms: 1 }, write(2n, 5n), gap])).toBe(
    '2=5 3!EIO',
  );
});

test('wide values are split into the registers of the chip', () => {
  const spread = write(0x10n, 0x11223344n, { size: 4, spread: 'little' });
  expect(final([spread])).toBe('10=44 11=33 12=22 13=11');
  expect(final([spread], 2, 2)).toBe('10=3344 12=1122');
  expect(final([write(0n, 0x1234n, { size: 2 })])).toBe('0=1234');
  expect(final([write(0n, 0x1234n, { size: 2 })], 1)).toBe('0=12 1=34');
  expect(final([write(0n, 1n, { size: 3, spread: 'big' })], 2)).toBe('0!');
});

test('masked writes give only their bits, until the whole register is known', () => {
  const steps = [
    write(1n, 0x04n, { mask: 0x0cn }),
    write(1n, 0x01n, { mask: 0x01n }),
    write(2n, 0xffn),
    write(2n, 0x00n, { mask: 0x0fn }),
    write(4n, 0xab00n, { mask: 0xff00n, size: 2, spread: 'big' }),
  ];
  expect(final(steps)).toBe('1=5 2=f0 4=ab');
  expect(finalValues(steps).knownBits).toEqual(new Map([[1n, 0x0dn]]));
  const [chip] = snapshotOf({ kind: 'sequence', steps }, 'pasted').chips;
  expect([...readings(chip.registers)][0].problem).toEqual({
    skipped: true,
    cause: 'only the bits in 0x0d are written, as 0x05',
  });
});
