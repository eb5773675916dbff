import Ajv from 'ajv/dist/2020';
import { expect, test } from 'vitest';
import { readMap } from '../read-map';
import { fixture, outline } from '../testing/outline';
import { formatMap, fromMapFile, toMapFile } from './map-file';
import { mapFileSchema, mapJsonSchema } from './schema';

const frozen = fixture('version-1.json');
const file = (...registers: object[]) => JSON.stringify({ registers });

test('the frozen version 1 file opens whole, and is written back the same', () => {
  const { format, map, ignored } = readMap(frozen);
  expect([format, ignored]).toEqual(['JSON', []]);
  expect(map.registers[2]).toMatchObject({ address: 2n ** 64n - 8n, reset: 2n ** 63n + 1n });
  expect(formatMap(map)).toBe(frozen);
  expect(fromMapFile(mapFileSchema.parse(toMapFile(map)))).toEqual(map);
  expect(new Ajv({ strict: false }).validate(mapJsonSchema(), JSON.parse(frozen))).toBe(true);
});

test('the published schema is the one that the reader uses', async () => {
  const text = `${JSON.stringify(mapJsonSchema(), undefined, 2)}\n`;
  await expect(text).toMatchFileSnapshot('../../../../docs/map.schema.json');
});

test('a file written by hand is sorted, and its names are made unique and typeable', () => {
  const text = file(
    { name: 'gain', address: '0x3' },
    { name: 'GAIN', address: '0x2' },
    { name: 'gain 2', address: '0x1' },
  );
  expect(outline(text)).toEqual(['gain_2@1', 'GAIN_3@2', 'gain@3']);
});

test('a misspelt key and a field outside its register are listed', () => {
  const fields = [{ name: 'HIGH', msb: 8, lsb: 8 }];
  const { map, ignored } = readMap(file({ name: 'A', address: '0x1', readeffect: 'x', fields }));
  expect(map.registers[0].fields).toEqual([]);
  expect(ignored.map(({ text }) => text)).toEqual(['A: "readeffect"', 'A.HIGH [8:8]']);
});

test.each([
  ['cut short', frozen.slice(0, 300), 'cut short'],
  ['newer', frozen.replace('"version": 1', '"version": 2'), 'Update Regscope'],
  ['a snapshot', '{"format": "regscope-snapshot"}', 'no "format": "regscope-map"'],
  ['with a bare address', file({ name: 'A', address: 16 }), 'registers[0].address: expected a 0x'],
])('a file that is %s is refused', (_what, text, message) => {
  expect(() => readMap(text)).toThrow(message);
});
