import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt } from '../base/failure';
import { formulaName, parseFormula } from './formula';

test.each([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['10 - 3 - 2', 5],
  ['-2 ** 2', -4],
  ['2 ** 3 ** 2', 512],
  ['2 ** -1 * 4', 2],
  ['(0x12345678ab >> 32) & 0xf | 0b100000', 0x22],
  ['1 << 2 + 1', 8],
  ['max(1.5e-3, .5) % 0.3', 0.2],
  ['0x1e+1', 31],
  ['20 * log10(256 / (256 - 128))', 20 * Math.log10(2)],
])('%s', (text, result) => {
  expect(parseFormula(text).evaluate([])).toBe(result);
});

test('names become inputs, each once', () => {
  const { inputs, evaluate } = parseFormula(`MODE.RATE * ${formulaName('0x13')} + MODE.RATE`);
  expect([inputs, evaluate([2, 10])]).toEqual([['MODE.RATE', '0x13'], 22]);
});

test.each([
  ['', 'ends too soon'],
  ['(1', '")" is missing at the end'],
  ['min(1)', '"," is missing'],
  ['2 GAIN', 'An operator is missing before "GAIN"'],
  ['2 ^ 3', '**'],
  ['010', 'is not a number'],
  ['constructor(1)', 'There is no function'],
  ['`${1}`', 'is not a number or a name'],
  ['('.repeat(501), 'at most 500'],
])('%j is refused', (text, cause) => {
  expect(() => parseFormula(text)).toThrow(cause);
});

test('any text is either refused or gives a number', () => {
  const token = fc.constantFrom(
    ...'( ) [ ] , - ** << & A 1 0.5 1e99 min ln __proto__ . "'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
      const parsed = attempt(() => parseFormula(tokens.join(' ')));
      if (parsed.ok) expect(parsed.value.evaluate([1, 2, 3, 4])).toBeTypeOf('number');
      else expect(parsed.failure.refused).toBe(true);
    }),
    { numRuns: 2000 },
  );
});
