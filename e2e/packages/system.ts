// What the tests do as root.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/app';

/** Returns its output, and throws if it fails. */
export function asRoot(program: string, args: string[], cwd = '/'): string {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** The newest package of a kind, which is the one that the global set-up made. */
export function released(extension: string): string {
  const folder = path.join(ROOT, 'release');
  return fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => path.join(folder, name))
    .sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs)[0];
}
