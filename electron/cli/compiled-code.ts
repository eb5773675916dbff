// Loads the parts of the command with the bytecode that the build has kept for them. On a small
// board, compiling takes longer than a dump.
import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { loadKoffiBinary } from './koffi-binary';

/** build/bundle-cli.ts makes each part such a function. */
type Wrapper = (exports: object, load: (id: string) => unknown, folder: string) => void;

/** Parts of Node that take a while to load, which is put off until one is used. */
const SELDOM_USED = new Set(['node:child_process', 'node:os', 'node:timers/promises']);

const loaded = new Map<string, object>();

/** Bytecode suits only the build of Node that made it, and V8 does not notice every mismatch. */
const NODE_BUILD = `${process.version}-${process.arch}-${statSync(process.execPath).size}`;

/** A read is over so soon that the bytecode of the other commands would slow it down. */
const PURPOSE = process.argv.includes('read') ? 'read' : 'other';

function readCache(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function loadNow(id: string): Record<PropertyKey, unknown> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(id) as Record<PropertyKey, unknown>;
}

function load(id: string): unknown {
  if (id.startsWith('./cli-')) return loadCompiled(id.slice('./'.length));
  if (id === 'node:process') return process;
  if (SELDOM_USED.has(id)) return new Proxy({}, { get: (_none, name) => loadNow(id)[name] });
  return (id === 'koffi' ? loadKoffiBinary() : undefined) ?? loadNow(id);
}

export function loadCompiled(name: string): object {
  const known = loaded.get(name);
  if (known) return known;
  const filename = `${__dirname}/${name}`;
  const cacheFile = `${filename}.${NODE_BUILD}.${PURPOSE}.cache`;
  // `cacheFile` is for build/record-bytecode.cjs.
  const options = { filename, cachedData: readCache(cacheFile), cacheFile };
  const script = new Script(readFileSync(filename, 'utf8'), options);
  const exports = {};
  loaded.set(name, exports);
  (script.runInThisContext() as Wrapper)(exports, load, __dirname);
  return exports;
}
