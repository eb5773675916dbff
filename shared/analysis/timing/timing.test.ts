import { expect, test } from 'vitest';
import { findEntry, allEntries } from '../../chips/library';
import { parseFormula } from '../../model/formula';
import { parseValue } from '../../model/map/lookup';
import { compareTiming } from './compare';

/** The timing of an imx219 at full resolution, as its driver declares it. */
const DECLARED = {
  linkFrequency: 456e6,
  lanes: 2,
  pixelRate: 182.4e6,
  bitsPerPixel: 10,
  width: 3280,
  height: 2464,
  horizontalBlanking: 168,
  verticalBlanking: 1062,
  exposure: 1600,
};
const programmed = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([figure, value]) => [figure, { ok: true, value }]),
  );
const REGISTERS = programmed({ lineLength: 3448, frameLength: 3526, exposure: 1600 });
const texts = (...args) => compareTiming(...args).disagreements.map(({ text }) => text);

test('figures that fit are not flagged, and those that nobody gives are unknown', () => {
  const { rows, disagreements, notes } = compareTiming(DECLARED, REGISTERS, 15.01);
  const valuesOf = (wanted) => rows.find(({ figure }) => figure === wanted).values;
  expect(disagreements).toEqual([]);
  expect(valuesOf('frameRate').programmed).toBeCloseTo(15.003, 3);
  expect(valuesOf('lanes')).toEqual({ declared: 2, programmed: null });
  expect(notes).toEqual([expect.stringContaining("the driver's pixel rate")]);
  const nothing = compareTiming({}, {}, undefined);
  expect(nothing.agreement).toContain('nothing to compare');
  expect(new Set(nothing.rows.flatMap(({ values }) => Object.values(values)))).toEqual(
    new Set([null]),
  );
});

test('a driver may double its rate in a binned mode, but need not', () => {
  const binned = { ...DECLARED, width: 1640, height: 1232, horizontalBlanking: 1808 };
  const registers = { pixelRate: 182.4e6, lineLength: 3448, frameLength: 1147, exposure: 800 };
  const doubling = { ...binned, pixelRate: 364.8e6 };
  expect(texts(doubling, programmed({ ...registers, rateFactor: 2 }), 46.1)).toEqual([]);
  expect(texts(doubling, programmed({ ...registers, rateFactor: 1 }), 46.1)).toHaveLength(3);
  const plain = { ...registers, frameLength: 2294, exposure: 1600, rateFactor: 2 };
  expect(texts(binned, programmed(plain), undefined)).toEqual([]);
});

test('a figure that the driver rounds down may be less than a step lower, and never higher', () => {
  const found = (exposure) => texts(DECLARED, programmed({ exposure, exposureStep: 4 }), undefined);
  expect([1596, 1597, 1600, 1601].map((each) => found(each).length)).toEqual([1, 0, 0, 1]);
});

test('a disagreement is given with its ratio', () => {
  const doubled = { ...DECLARED, linkFrequency: 912e6 };
  expect(texts(doubled, REGISTERS, undefined)).toEqual([
    expect.stringContaining('twice what the pixel rate needs'),
  ]);
  expect(texts(doubled, programmed({ linkFrequency: 456e6 }), undefined)[0]).toBe(
    "Link frequency: the driver's 912 MHz is twice the registers' 456 MHz",
  );
  expect(texts(DECLARED, REGISTERS, 12)).toEqual([
    "Frame rate: the registers' 15.003 fps is 1.25 times the measured 12 fps",
  ]);
  expect(texts({ ...DECLARED, lanes: 1 }, {}, undefined)).toEqual([
    "Link frequency: a line's bits would take 1.9 times the line time",
  ]);
  expect(texts(DECLARED, programmed({ frameLength: 3527 }), undefined)).toHaveLength(1);
});

test.each(allEntries().flatMap(({ name, timing }) => (timing ? [[name, timing]] : [])))(
  "%s's formulas name only what its map has",
  (name, formulas) => {
    const { map, paging } = findEntry(name);
    const inputs = Object.values(formulas).flatMap((text) =>
      text ? parseFormula(text).inputs : [],
    );
    expect(inputs.map((input) => parseValue(map, input, paging))).not.toEqual([]);
  },
);

test('every sensor whose map names an exposure has a formula for it', () => {
  const lacking = allEntries().filter(
    ({ kind, map, timing }) =>
      kind === 'sensor' &&
      map.registers.some((each) => each.name === 'EXPOSURE') &&
      !timing?.exposure,
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});
