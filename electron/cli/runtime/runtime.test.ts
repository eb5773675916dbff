import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findRuntime, openWindow } from '.';
import { OFFICIAL_SHA256, OFFICIAL_VERSION } from './official';

const FALLBACK = 'cache/regscope/electron-33.2.1-fallback/electron';

let root: string;
let stderr: string;

vi.mock('../terminal/standard-error', () => ({ writeError: (text) => (stderr += text) }));

function create(name: string, content = ''): string {
  const file = path.join(root, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content, { mode: 0o755 });
  return file;
}

beforeEach(() => {
  root = mkdtempSync(path.join(tmpdir(), 'regscope-runtime-'));
  stderr = '';
  vi.stubEnv('XDG_CACHE_HOME', path.join(root, 'cache'));
  vi.stubEnv('REGSCOPE_ELECTRON', undefined);
  vi.stubEnv('REGSCOPE_RETRY_DOWNLOAD', undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

test('a wrong REGSCOPE_ELECTRON is an error, not a reason to use another runtime', async () => {
  create(FALLBACK);
  vi.stubEnv('REGSCOPE_ELECTRON', path.join(root, 'absent'));
  await expect(findRuntime(root)).rejects.toThrow(/REGSCOPE_ELECTRON.*ENOENT/);
});

test("the pinned release is the one that the electron package names, with that package's hashes", () => {
  const inPackage = (name) => JSON.parse(readFileSync(require.resolve(`electron/${name}`), 'utf8'));
  const { version } = inPackage('package.json');
  const hashOf = (arch) => inPackage('checksums.json')[`electron-v${version}-linux-${arch}.zip`];
  expect([OFFICIAL_VERSION, OFFICIAL_SHA256]).toEqual([
    version,
    { x64: hashOf('x64'), arm64: hashOf('arm64') },
  ]);
});

test('a runtime that the electron package has downloaded is used', async () => {
  create(FALLBACK);
  create('node_modules/electron/path.txt');
  const executable = create('node_modules/electron/dist/electron');
  expect(await findRuntime(root)).toMatchObject({ source: 'official', executable });
});

test('with no display, no runtime is looked for', async () => {
  vi.stubEnv('DISPLAY', undefined);
  vi.stubEnv('WAYLAND_DISPLAY', undefined);
  await expect(openWindow(root, [])).rejects.toThrow(/DISPLAY/);
  expect(stderr).toBe('');
});

test('the window gets its script and arguments, and its exit status comes back', async () => {
  const script = '#!/bin/sh\nprintf "%s\\n" $ELECTRON_RUN_AS_NODE "$@" >"$0.log"\nexit 7';
  const executable = create('electron', script);
  vi.stubEnv('REGSCOPE_ELECTRON', executable);
  vi.stubEnv('ELECTRON_RUN_AS_NODE', '1');
  vi.stubEnv('DISPLAY', ':0');

  expect(await openWindow(root, ['good board.json'])).toBe(7);
  const flags = process.geteuid?.() === 0 ? ['--no-sandbox'] : [];
  const received = readFileSync(`${executable}.log`, 'utf8').trim().split('\n');
  expect(received).toEqual([...flags, path.join(root, 'dist/main.js'), 'good board.json']);
});
