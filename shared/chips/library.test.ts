import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { chipFileSchema } from './entry/schema';
import { allEntries, findEntry } from './library';
import { LibraryEntry } from './library-entry';

const FOLDER = path.join(__dirname, 'files');
const NAMES = fs.readdirSync(FOLDER).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);

test('every chip file is in the library; "npm run chips" adds a new one', () => {
  expect(
    allEntries()
      .map(({ name }) => name)
      .sort(),
  ).toEqual([...NAMES].sort());
});

test("vendors' names for a chip are recognised", () => {
  const names = [
    'ov5640_mipi 1-003c',
    'ov5640_camera_mipi',
    'ovti,ov5640_mipi_v2',
    'imx462',
    'sony,imx462lqr',
    'dw9817-vcm',
  ];
  expect(names.map((name) => findEntry(name)?.name)).toEqual([
    'ov5640',
    'ov5640',
    'ov5640',
    'imx290',
    'imx290',
    'dw9807-vcm',
  ]);
});

test('every chip file fits the schema', () => {
  const faults = NAMES.flatMap((name) => {
    const file = JSON.parse(fs.readFileSync(path.join(FOLDER, `${name}.json`), 'utf8'));
    return chipFileSchema.safeParse(file).error?.issues.map((issue) => ({ name, issue })) ?? [];
  });
  expect(faults).toEqual([]);
});

test('the published schema is current', async () => {
  const text = `${JSON.stringify(z.toJSONSchema(chipFileSchema, { io: 'input' }), null, 2)}\n`;
  await expect(text).toMatchFileSnapshot('../../docs/chip.schema.json');
});

test('what lies around the browsed parts of a range is reached on request', () => {
  const ranges = [{ addresses: '0x0-0xfe', step: 2, size: 2, browse: ['0x10-0x1e PLL block'] }];
  const i2c = { addressBytes: 1, byteOrder: 'big', autoIncrement: false, ranges };
  const file = { format: 'regscope-chip', version: 1, name: 'mine', kind: 'sensor', i2c };
  const words = { step: 2, size: 2 };
  expect(new LibraryEntry(chipFileSchema.parse(file)).i2c.ranges).toEqual([
    { first: 0n, last: 0xen, ...words, onRequest: true },
    { first: 0x10n, last: 0x1en, ...words, label: 'PLL block' },
    { first: 0x20n, last: 0xfen, ...words, onRequest: true },
  ]);
});
