import { readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { packReport } from '@shared/formats/report/pack';
import { parseSnapshot } from '@shared/formats/snapshot/read';
import { findReading } from '@shared/model/register-block';
import { textOfFile } from '@shared/model/report';
import { readArchive } from './read-archive';

const FROZEN = readFileSync('shared/formats/report/fixtures/report-1.zip');
const FILES = unzipSync(FROZEN);
const read = (files, options = {}) => readArchive(Buffer.from(zipSync(files, options)));
const withManifest = (change) => ({
  ...FILES,
  'report.json': strToU8(
    JSON.stringify({ ...JSON.parse(Buffer.from(FILES['report.json']).toString()), ...change }),
  ),
});

test('a report of version 1 opens whole', async () => {
  const { text, report } = await readArchive(FROZEN);
  const [sensor] = parseSnapshot(text).chips;
  expect([sensor.name, findReading(sensor.registers, 0n).value]).toEqual([
    'demo-sensor 1-0021',
    0xden,
  ]);
  expect(report.map(({ name }) => name).join(' ')).toBe(
    'summary.txt diagnosis.txt receiver.txt pipeline.txt controls.txt timing.txt frame.png',
  );
  expect(textOfFile(report, 'summary.txt')).toContain('every value is simulated');
});

test('it opens after files were taken out, and its folder zipped again', async () => {
  const { text, report } = await read({
    case: { 'report.json': FILES['report.json'], 'summary.txt': FILES['summary.txt'] },
  });
  expect([parseSnapshot(text).chips, report.length]).toEqual([[], 1]);
});

test('one changed digit is caught by the checksum', async () => {
  const stored = Buffer.from(zipSync(FILES, { level: 0 }));
  stored.write('f', stored.indexOf('"0xde"') + 4);
  await expect(readArchive(stored)).rejects.toThrow('damaged');
});

test.each([
  ['is newer', withManifest({ version: 2 }), 'Update Regscope'],
  ['names a path', withManifest({ files: ['../x'] }), 'plain file name'],
  ['is of another program', withManifest({ format: 'other' }), 'regscope-report'],
])('a report that %s is refused', async (_what, files, cause) => {
  await expect(read(files)).rejects.toThrow(cause);
});

test('a report that could not be opened again is not saved', () => {
  const files = [{ name: 'trace.csv', bytes: new Uint8Array(65 * 2 ** 20) }];
  expect(() => packReport(files)).toThrow('Leave out trace.csv');
});
