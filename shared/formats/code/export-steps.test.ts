import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureWith } from '../../base/testing/failure-with';
import { stepsOfBlock, type Step, type StepList, type ValueStep } from '../../model/sequence-step';
import { readValues } from '../read-values';
import { listOf } from '../testing/outline';
import { exportSteps, type ExportFormat } from './export-steps';
import type { ExportTarget } from './target';

const RUNS = { seed: 6, numRuns: 300 };

interface Abilities {
  sizes: (number | undefined)[];
  /** The byte orders that the export format preserves for a value that spans several addresses. */
  spreads: ValueStep['spread'][];
  hasMasks: boolean;
  addressBits: number;
}

const ANY_SIZE = [1, 2, 3, 4, 5, 8];
const ANY_SPREAD = [undefined, 'big', 'little'] as const;
const EVERYTHING = {
  sizes: [undefined, ...ANY_SIZE],
  spreads: [...ANY_SPREAD],
  hasMasks: true,
  addressBits: 56,
};

/** The step properties that each export format preserves exactly when it is read back. */
const ABILITIES: Record<ExportFormat, Abilities> = {
  csv: EVERYTHING,
  json: EVERYTHING,
  c: { ...EVERYTHING, spreads: [undefined] },
  cci: { sizes: [1, 2, 3, 4, 8], spreads: ['big', 'little'], hasMasks: true, addressBits: 16 },
  i2ctransfer: { ...EVERYTHING, sizes: ANY_SIZE, addressBits: 16 },
  'v4l2-dbg': { sizes: [undefined], spreads: [undefined], hasMasks: false, addressBits: 64 },
};

/** Generates numbers of `bits` bits, often 0 or all ones, which drivers use as table markers. */
function numberOf(bits: number): fc.Arbitrary<bigint> {
  const most = (1n << BigInt(bits)) - 1n;
  return fc.oneof(fc.bigInt(0n, most), fc.constantFrom(0n, 0xffn, 0xffffn & most, most));
}

function writes({ sizes, spreads, hasMasks, addressBits }: Abilities): fc.Arbitrary<Step> {
  return fc.constantFrom(...sizes).chain((size) => {
    const bits = numberOf((size ?? 8) * 8);
    return fc
      .record({
        address: numberOf(addressBits),
        value: bits,
        spread: size && size > 1 ? fc.constantFrom(...spreads) : fc.constant(undefined),
        mask: hasMasks
          ? fc.option(bits.filter(Boolean), { nil: undefined, freq: 2 })
          : fc.constant(undefined),
      })
      .map((step): Step => ({
        kind: 'value',
        ...step,
        size,
        value: step.value & (step.mask ?? -1n),
      }));
  });
}

const delays = fc.nat(5_000_000).map((us): Step => ({ kind: 'delay', ms: us / 1000 }));
const names = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('*/ x', 'int', '9', 'a\nreboot', 'x[] = {', 'i2cset -y 1'),
);

test.each(Object.keys(ABILITIES) as ExportFormat[])('a sequence survives %s', (format) => {
  const write = writes(ABILITIES[format]);
  const sequences = fc
    .array(fc.oneof(write, write, delays), { minLength: 1 })
    .filter((steps) => steps.some(({ kind }) => kind === 'value'));
  fc.assert(
    fc.property(sequences, names, fc.boolean(), (steps, name, stopBeforeRead) => {
      const addressBits = format === 'i2ctransfer' ? 16 : undefined;
      const text = exportSteps({ kind: 'sequence', name, steps }, format, {
        addressBits,
        stopBeforeRead,
      });
      const { content, ignored, questions } = readValues(text);
      expect([content?.kind, ignored, questions]).toEqual(['sequence', [], []]);
      expect((content as StepList).steps).toEqual(steps);
    }),
    RUNS,
  );
});

test.each(['csv', 'json'] as const)(
  'a dump with failed and skipped registers survives %s',
  (format) => {
    const problem = fc.oneof(
      fc.record({
        skipped: fc.constant(true),
        cause: fc.stringMatching(/^[=+@a-z][a-z ,;]{0,20}[a-z]"?$/),
      }),
      fc.record({ errno: fc.constantFrom('EIO', 'ENXIO') }),
    );
    const gap = fc.record({ kind: fc.constant('gap'), address: numberOf(64), problem });
    const value = writes({ ...EVERYTHING, spreads: [undefined], hasMasks: false });
    const dumps = fc.uniqueArray(fc.oneof(value, gap) as fc.Arbitrary<ValueStep>, {
      minLength: 1,
      selector: (step) => step.address,
    });
    fc.assert(
      fc.property(dumps, (steps) => {
        if (format === 'json') steps.sort((a, b) => (a.address < b.address ? -1 : 1));
        const content = readValues(exportSteps({ kind: 'dump', steps }, format)).content!;
        const isSnapshot = content.kind === 'snapshot';
        const read = isSnapshot ? stepsOfBlock(content.snapshot.chips[0].registers) : content.steps;
        expect(content.kind).toBe(format === 'json' ? 'snapshot' : 'dump');
        expect(read).toMatchObject(
          steps.map((step) =>
            Object.fromEntries(Object.entries(step).filter(([, part]) => part !== undefined)),
          ),
        );
      }),
      RUNS,
    );
  },
);

test('a script keeps its bus and address, and the target overrides them', () => {
  const list = listOf('i2cset -y 3 0x21 0x12 0x80');
  const where = (target: ExportTarget): StepList =>
    listOf(exportSteps(list, 'i2ctransfer', target));
  expect(where({})).toMatchObject({ bus: 3, busAddress: 0x21, addressBits: 8 });
  expect(where({ bus: 4, addressBits: 16 })).toMatchObject({ bus: 4, addressBits: 16 });
});

test('text in CSV is no formula', () => {
  const steps: Step[] = [{ kind: 'gap', address: 1n, problem: { skipped: true, cause: '=1+1' } }];
  expect(exportSteps({ kind: 'dump', steps }, 'csv')).toBe(
    `address,value,skipped\n0x01,,"'=1+1"\n`,
  );
});

test.each<[string, ExportFormat, ExportTarget, unknown]>([
  ['0x10: 0x01', 'i2ctransfer', {}, failureWith({ fix: 'giveAddressWidth' })],
  ['0x100: 0x01', 'i2ctransfer', { addressBits: 8 }, 'an address of 8 bits'],
  ['0x100: 0x123', 'i2ctransfer', {}, failureWith({ fix: 'giveWidth' })],
  ['0x100: 0x123', 'c', { valueBits: 8 }, 'too wide'],
  ['0x10000: 0x01', 'cci', {}, 'an address of 16 bits'],
  ['10: XX', 'c', {}, '0x10 has no value'],
  ['BITFIELD= 0x10, 0x04, 1', 'v4l2-dbg', {}, 'only some bits'],
])('%j as %s for %j is refused', (text, format, target, cause) => {
  expect(() => exportSteps(listOf(text), format, target)).toThrow(cause);
});
