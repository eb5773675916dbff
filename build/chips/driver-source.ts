import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** Returns a driver's source files as one text, with each local `#include "..."` expanded. */
export function readDriver(folder: string, files: readonly string[]): string {
  const seen = new Set<string>();
  const read = (file: string): string => {
    if (seen.has(file)) return '';
    seen.add(file);
    return readFileSync(file, 'utf8').replace(/^#include "(.+)"/gm, (line, name: string) => {
      const header = path.join(path.dirname(file), name);
      return existsSync(header) ? read(header) : line;
    });
  };
  return files.map((file) => read(path.join(folder, file))).join('\n');
}

/** Returns the version as in 6.12. With no sublevel, a stable update alone changes no output. */
export function kernelVersion(tree: string): string {
  const makefile = readFileSync(path.join(tree, 'Makefile'), 'utf8');
  const part = (name: string): string => new RegExp(`^${name} = (\\d+)`, 'm').exec(makefile)![1]!;
  return ['VERSION', 'PATCHLEVEL'].map(part).join('.');
}
