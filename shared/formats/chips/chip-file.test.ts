import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findEntry, setOwnChips } from '../../chips/library';
import { readMap } from '../maps/read-map';
import { stepsIn } from '../testing/outline';
import { parseChipFile } from './chip-file';

const FROZEN = fs.readFileSync(path.join(__dirname, 'fixtures/version-1.json'), 'utf8');

test('a chip file of version 1 joins the library, and gives a map and tables', () => {
  setOwnChips([parseChipFile(FROZEN)]);
  onTestFinished(() => setOwnChips([]));
  expect(findEntry('acme,acme31')).toMatchObject({
    name: 'acme30',
    id: { address: 0n, size: 2, expected: [0xde30] },
    i2c: { addressBytes: 1 },
  });
  expect(readMap(FROZEN).map.registers.map(({ address }) => address)).toEqual([
    0n,
    3n,
    0x10n,
    0x13n,
  ]);
  expect(stepsIn(FROZEN, { table: 'acme30_qvga' })).toBe('20=1 21=40 22=0 23=f0');
});

test("every file of the built-in library is also a valid user's file", () => {
  const folder = path.join(__dirname, '../../chips/files');
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.json'));
  const read = names.map((name) => parseChipFile(fs.readFileSync(path.join(folder, name), 'utf8')));
  expect(read.map(({ name }) => `${name}.json`)).toEqual(names);
});

test.each([
  ['"version": 1', '"version": 2', 'format version 2'],
  ['"name": "acme30"', '"name": "../acme30"', 'name:'],
  ['"preferred"', '"prefered"', 'prefered'],
  ['0x00-0xff', '0xff-0x00', 'i2c:'],
  ['0x00-0xff', '0x00-0xffff', 'i2c:'],
  ['EXPOSURE 2', 'EXPOSURE two', 'generated.registers:'],
  ['[0] STREAM', '[x] STREAM', 'generated.registers:'],
  ['"0x03 ACME30_REG_CONTROL",', '', 'generated.registers: The field'],
  ['0x20=0x02', '0x20=2', 'steps[0]'],
])('%s changed to %s is refused when the file is read', (from, to, message) => {
  expect(() => parseChipFile(FROZEN.replace(from, to))).toThrow(message);
});
