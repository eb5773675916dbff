// The cases in which a rule must not fail, and those that the lab's drivers do not show.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CONTROL_IDS } from '../../model/control-ids';
import { RULES } from './rules';

const ok = (value) => ({ ok: true, value });
const RAW = { codes: ['SRGGB10_1X10'], controls: [], selections: [] };

function verdictOf(id, seen) {
  return RULES.find((rule) => rule.id === id).judge({ ...RAW, ...seen }).verdict;
}

test('the manual lists every rule', () => {
  const [manual] = fs.readFileSync('docs/how-to/check-a-driver.md', 'utf8').split('## Findings');
  for (const { id } of RULES) expect(manual).toContain(`\`${id}\``);
});

test('a sensor that also sends processed pictures is not failed for what raw ones need', () => {
  expect(verdictOf('required-controls', { codes: ['Y10_1X10'] })).toBe('fail');
  for (const id of ['required-controls', 'selections', 'orientation', 'flips'])
    expect(verdictOf(id, { codes: ['SBGGR8_1X8', 'YUYV8_2X8'] })).toBe('not-checked');
});

test.each([
  ['a register that limits the longest exposure', [1016, 1096, 4095], 'pass'],
  ['exposure in half lines', [2036, 2196, 21996], 'advice'],
  ['a maximum that wraps around', [1016, 1096, 500], 'fail'],
  ['a maximum beyond the frame', [1028, 1108, 11008], 'advice'],
  ['a margin that shrinks at the end', [1016, 1096, 11000], 'fail'],
])('exposure-range with %s', (_, maxima, verdict) => {
  const exposureLimits = [20n, 100n, 10000n].map((blanking, at) => ({
    blanking,
    maximum: BigInt(maxima[at]),
  }));
  const modes = ok([{ format: { width: 1000, height: 1000 }, exposureLimits }]);
  expect(verdictOf('exposure-range', { modes })).toBe(verdict);
});

test.each([
  [250e6, 'pass'],
  [400e6, 'pass'],
  [500e6, 'advice'],
  [150e6, 'fail'],
])('a link of %i Hz for 100 Mpx/s gets "%s"', (linkFrequency, verdict) => {
  const timing = {
    linkFrequency,
    lanes: 2,
    bitsPerPixel: 10,
    pixelRate: 100e6,
    width: 1000,
    horizontalBlanking: 200,
  };
  expect(
    verdictOf('link-rate', { modes: ok([{ format: { width: 1000, height: 1 }, timing }]) }),
  ).toBe(verdict);
});

/** A control that writes `encode(value)` to a register of `size` bytes. */
function tried(values, encode, more = {}, size = 1) {
  const writesOf = (value) =>
    Array.from({ length: size }, (_, at) => ({
      address: BigInt(at),
      first: 0n,
      size: 1,
      value: BigInt((encode(value) >> (8 * at)) & 0xff),
    }));
  return {
    control: {
      id: 1,
      name: 'one',
      type: 'integer',
      flags: [],
      minimum: BigInt(values[0]),
      maximum: BigInt(values.at(-1)),
      ...more,
    },
    trials: values.map((value) => ({ value: BigInt(value), writes: writesOf(value) })),
  };
}

test.each([
  ['rounding of near values', [tried([0, 100, 101, 255], (value) => value & 0xfc)], 'pass'],
  ["two's complement", [tried([-100, -30, 40, 100], (value) => value)], 'pass'],
  [
    'a hue of a full turn',
    [tried([-180, -60, 77, 180], (value) => ((value + 180) % 360) / 2, { id: CONTROL_IDS.HUE })],
    'pass',
  ],
  ['a clamp', [tried([0, 100, 300, 500], (value) => Math.min(value, 255))], 'fail'],
  [
    'a clamp of a sum of two controls',
    [tried([0, 100, 300, 500], (value) => Math.min(value, 255)), tried([0, 255], (value) => value)],
    'pass',
  ],
  [
    'a sum that overflows, low byte first',
    [tried([8, 20000, 45000, 65535], (value) => value + 480, {}, 2)],
    'fail',
  ],
  [
    'a count back that fits',
    [tried([8, 20000, 45000, 65000], (value) => 65535 - value, {}, 2)],
    'pass',
  ],
])('distinct-writes with %s', (_, controls, verdict) => {
  expect(verdictOf('distinct-writes', { powered: ok({ controls, orders: [] }) })).toBe(verdict);
});

test.each([
  [30, 'pass'],
  [15, 'advice'],
  [20, 'fail'],
])('in a binned mode, %i fps get "%s"', (measuredFps, verdict) => {
  const timing = {
    width: 500,
    height: 500,
    horizontalBlanking: 0,
    verticalBlanking: 0,
    pixelRate: 7.5e6,
  };
  const frameRates = ok([{ timing, crop: { width: 500, height: 1000 }, measuredFps }]);
  expect(verdictOf('frame-rate', { frameRates })).toBe(verdict);
});

test('a receiver that may drop frames unnoticed excuses a low rate, but not a high one', () => {
  const timing = { frameRate: 30 };
  const verdicts = [15, 60].map((measuredFps) =>
    verdictOf('frame-rate', { frameRates: ok([{ timing, measuredFps, mayMissFrames: true }]) }),
  );
  expect(verdicts).toEqual(['not-checked', 'fail']);
});

test('a pair whose orders cannot be compared is not passed', () => {
  const orders = [{ settings: [{ name: 'one' }, { name: 'other' }] }];
  expect(
    verdictOf('shared-bits', {
      powered: ok({ controls: [tried([0, 1], (value) => value)], orders }),
    }),
  ).toBe('not-checked');
});

function response(levels, later = levels) {
  return {
    name: 'one',
    points: levels.map((level, at) => ({
      value: BigInt(at),
      levels: [level / 100, later[at] / 100],
    })),
  };
}

test.each([
  ['a lens cap', response([6, 6, 6]), response([6, 6, 7]), 'not-checked', 'not-checked'],
  [
    'a lens cap, with a black level that gain amplifies',
    response([6, 6, 6]),
    response([6, 30, 90]),
    'not-checked',
    'pass',
  ],
  [
    'a saturated scene',
    response([94, 94, 94]),
    response([94, 94, 94]),
    'not-checked',
    'not-checked',
  ],
  [
    'a light that is switched off',
    response([10, 30, 2], [1, 1, 2]),
    response([1, 1, 1]),
    'not-checked',
    'not-checked',
  ],
  ['a gain that is inverted', response([5, 20, 60]), response([70, 40, 20]), 'pass', 'fail'],
  ['an exposure that is inverted', response([60, 20, 5]), response([20, 40, 70]), 'fail', 'pass'],
])('the brightness rules with %s', (_, exposure, gain, ...verdicts) => {
  const seen = { brightness: ok({ exposure, gain }) };
  expect(['exposure-brightens', 'gain-brightens'].map((id) => verdictOf(id, seen))).toEqual(
    verdicts,
  );
});

test.each([
  ['a grey scene', [20, 30, 20], [30, 20, 30], 'not-checked'],
  ['a scene that gets darker', [20, 30, 10], [14, 21, 7], 'not-checked'],
  ['red and blue swapped', [20, 30, 10], [10, 30, 20], 'fail'],
])('bayer-order with %s', (_, before, after, verdict) => {
  const means = ([red, green, blue]) => ({
    code: 'S',
    red: red / 100,
    green: green / 100,
    blue: blue / 100,
  });
  const colours = ok({
    unflipped: means(before),
    flips: [{ name: 'flip', value: 1n, ...means(after) }],
  });
  expect(verdictOf('bayer-order', { colours })).toBe(verdict);
});
