import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { readTextFile } from './read-file';
import { checkWritable, writeFileAtomically } from './write-file';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'regscope-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

test('replacing a file keeps its mode and the link to it, and leaves nothing behind', async () => {
  const [file, link] = ['file', 'link'].map((name) => path.join(folder, name));
  fs.writeFileSync(file, 'old', { mode: 0o600 });
  fs.symlinkSync(file, link);
  await writeFileAtomically(link, 'new');
  expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.readdirSync(folder)).toEqual(['file', 'link']);
});

test('hopeless paths are named', async () => {
  await expect(checkWritable(folder)).rejects.toThrow('it is a folder');
  await expect(checkWritable(path.join(folder, 'no/file'))).rejects.toThrow(
    'no such file or folder',
  );
  await expect(readTextFile(path.join(folder, 'none'), String)).rejects.toThrow(
    /none: there is no such file/,
  );
});

test('a file over the limit is refused, even one without an end', async () => {
  const file = path.join(folder, 'huge');
  fs.writeFileSync(file, '');
  fs.truncateSync(file, 64 * 2 ** 20 + 1);
  await expect(readTextFile(file, String)).rejects.toThrow('limit of 64 MB');
  await expect(readTextFile('/dev/zero', String)).rejects.toThrow('limit of 64 MB');
});
