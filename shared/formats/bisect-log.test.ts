import fs from 'node:fs';
import { expect, test } from 'vitest';
import { problemOf } from '../analysis/bisect/bit-sets';
import { nextStep } from '../analysis/bisect/search';
import { onPage } from '../model/location';
import { decodeBisectLog, encodeBisectLog } from './bisect-log';

const frozen = () =>
  JSON.parse(fs.readFileSync(new URL('fixtures/bisect-1.json', import.meta.url), 'utf8'));

test('a search saved in format 1 opens whole, and goes on where it was', () => {
  const log = decodeBisectLog(frozen());
  expect(log.candidates[1]).toEqual({ address: onPage(2, 0x40n), size: 1, good: 0x22n, bad: 0n });
  expect(JSON.parse(JSON.stringify(encodeBisectLog(log)))).toEqual(frozen());
  expect(nextStep(problemOf(log), log.trials)).toEqual({ fixed: 0b010n, stage: 'bits' });
});

test.each([
  [{ version: 2 }, 'format version 2'],
  [{ trials: [{ fixed: '7', verdict: 'good' }] }, 'trials[0].fixed'],
  [{ trials: [{ fixed: '0x7', verdict: 'fine' }] }, 'trials[0].verdict'],
  [{ candidates: [{ address: '0x1', size: 1, good: '-0x1', bad: '0x0' }] }, 'candidates[0].good'],
])('a damaged search is refused: %j', (change, text) => {
  expect(() => decodeBisectLog({ ...frozen(), ...change })).toThrow(text);
});
