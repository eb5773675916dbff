// Loads the parts of the command with the bytecode that the build has kept for them. On a small
// board, compiling takes longer than a dump.
import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { loadKoffiBinary } from './koffi-binary';

type Wrapper = (exports: object, load: (id: string) => unknown, folder: string) => void;

const PART = /^\.\/(cli-.+\.js)$/;

const loaded = new Map<string, object>();

/** Bytecode suits only the build of Node that made it, and V8 does not notice every mismatch. */
const NODE_BUILD = `${process.version}-${process.arch}-${statSync(process.execPath).size}`;

function readCache(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function load(id: string): unknown {
  const part = PART.exec(id)?.[1];
  if (part !== undefined) return loadCompiled(part);
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (id === 'koffi' ? loadKoffiBinary() : undefined) ?? require(id);
}

export function loadCompiled(name: string): object {
  const known = loaded.get(name);
  if (known) return known;
  const filename = `${__dirname}/${name}`;
  const source = `(function (exports, require, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  const cacheFile = `${filename}.${NODE_BUILD}.cache`;
  // `cacheFile` is for build/record-bytecode.cjs.
  const options = { filename, cachedData: readCache(cacheFile), cacheFile };
  const script = new Script(source, options);
  const exports = {};
  loaded.set(name, exports);
  (script.runInThisContext() as Wrapper)(exports, load, __dirname);
  return exports;
}
