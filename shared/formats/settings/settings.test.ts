import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseSettings } from './settings';
import { parseWorkspace } from './workspace';

const frozen = fs.readFileSync(new URL('fixtures/settings-1.json', import.meta.url), 'utf8');

test('the frozen version 1 settings load whole', () => {
  expect(parseSettings(frozen)).toMatchObject(JSON.parse(frozen));
});

test('settings of a later version are refused, so that they are not overwritten', () => {
  expect(() => parseSettings(frozen.replace('"version": 1', '"version": 2'))).toThrow(
    'Update Regscope',
  );
});

test('the frozen version 1 workspace loads whole', () => {
  const text = fs.readFileSync(new URL('fixtures/workspace-1.json', import.meta.url), 'utf8');
  expect(parseWorkspace(text)).toEqual(JSON.parse(text));
});
