import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { once } from '@shared/base/once';

const scratchRoot = once(() => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'regscope-bench-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
});

export function scratchFolder(): string {
  return fs.mkdtempSync(path.join(scratchRoot(), 'run-'));
}
