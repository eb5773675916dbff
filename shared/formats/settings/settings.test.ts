import fs from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_SAVED_REGISTER_WRITES, MAX_SAVED_WRITES } from '../../base/limits';
import { withWrite } from './saved-writes';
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

test('a frozen workspace with writes and kept edits loads whole', () => {
  const text = fs.readFileSync(
    new URL('fixtures/workspace-1-writes.json', import.meta.url),
    'utf8',
  );
  expect(parseWorkspace(text)).toEqual(JSON.parse(text));
});

test('past its limits, the saved list drops the oldest writes, or their registers', () => {
  const write = (id, length) => ({ id, chip: 'chip', registers: Array(length).fill([]) });
  const full = Array.from({ length: MAX_SAVED_WRITES }, (_, id) => write(id, 2));
  const saved = withWrite(full, write(MAX_SAVED_WRITES, MAX_SAVED_REGISTER_WRITES - 2));
  expect([saved.length, saved[0].id]).toEqual([MAX_SAVED_WRITES, 1]);
  expect(saved.filter(({ registers }) => registers).map(({ id }) => id)).toEqual([999, 1000]);
  expect(withWrite([write(0, 1), write(1, 1)], write(0, 3))).toEqual([write(0, 3), write(1, 1)]);
});
