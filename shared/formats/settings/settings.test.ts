import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseSettings } from './settings';

const frozen = fs.readFileSync(new URL('fixtures/settings-1.json', import.meta.url), 'utf8');

test('the frozen version 1 settings load whole', () => {
  expect(parseSettings(frozen)).toMatchObject(JSON.parse(frozen));
});

test('settings of a later version are refused, so that they are not overwritten', () => {
  expect(() => parseSettings(frozen.replace('"version": 1', '"version": 2'))).toThrow(
    'Update Regscope',
  );
});
