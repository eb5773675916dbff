import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { withoutFlags } from './failure-text';

const ROOT = path.resolve(import.meta.dirname, '../..');
const FOLDERS = [
  'shared',
  'renderer',
  'electron/engine',
  'electron/hardware',
  'electron/main',
  'electron/files',
];

test("no message that can reach the window keeps a flag of Regscope's command line", () => {
  const read = (folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true })
      .filter((file) => /\.tsx?$/.test(file) && !/test|fixtures/.test(file))
      .flatMap((file) => fs.readFileSync(path.join(ROOT, folder, file), 'utf8').split('\n'));
  const flags = read('electron/cli').flatMap(
    (line) => /'(?:-\w, )?(--[a-z-]+)[' ]/.exec(line)?.[1] ?? [],
  );
  expect(flags).toContain('--keep-powered');
  const sentences = FOLDERS.flatMap(read).filter(
    (line) => /['"`][A-Z][a-z]* \w+ /.test(line) && !/^\s*(\/?\*|\/\/)/.test(line),
  );
  const naming = sentences.filter((line) =>
    flags.some((flag) => new RegExp(`${flag}(?![\\w-])`).test(withoutFlags(line))),
  );
  expect(naming).toEqual([]);
});
