// Adds koffi to a package. npm installs only this machine's binary, so the binary for another
// architecture is downloaded and cached.
import { existsSync } from 'node:fs';
import { cp, readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { buildAtomically, cachePath, hashOfFile } from '../../electron/cli/runtime/cache';
import { runQuietly } from '../../electron/cli/runtime/programs';
import { ROOT } from '../root';

/** What `require('koffi')` loads. The rest of its package is sources and manuals. */
const KOFFI_FILES = [
  'LICENSE.txt',
  'package.json',
  'index.cjs',
  'src/koffi/index.cjs',
  'src/koffi/src/static.cjs',
];

/** Fail quickly without a network, instead of waiting through npm's retries. */
const NPM_OPTIONS = ['--prefer-offline', '--fetch-retries=0', '--fetch-timeout=20000'];

interface LockedPackage {
  version: string;
  integrity: string;
}

async function lockedPackage(name: string): Promise<LockedPackage> {
  const text = await readFile(path.join(ROOT, 'package-lock.json'), 'utf8');
  const { packages } = JSON.parse(text) as { packages: Record<string, LockedPackage> };
  const locked = packages[`node_modules/${name}`];
  if (!locked) throw new Error(`${name} is not in package-lock.json`);
  return locked;
}

async function download(spec: string, integrity: string, scratch: string): Promise<string> {
  await runQuietly('npm', ['pack', spec, '--loglevel=error', ...NPM_OPTIONS], scratch);
  const tarball = path.join(scratch, (await readdir(scratch))[0]!);
  const hash = await hashOfFile(tarball, 'sha512');
  if (`sha512-${hash.toString('base64')}` !== integrity) {
    throw new Error(`${spec} does not have the hash that package-lock.json gives`);
  }
  await runQuietly('tar', ['-xzf', tarball], scratch);
  return path.join(scratch, 'package');
}

async function findBinaries(name: string, platform: string): Promise<string> {
  const installed = path.join(ROOT, 'node_modules', name);
  if (existsSync(installed)) return installed;
  const { version, integrity } = await lockedPackage(name);
  const cached = cachePath(`koffi-${version}-${platform}`);
  if (!existsSync(cached)) {
    await buildAtomically(cached, (scratch) => download(`${name}@${version}`, integrity, scratch));
  }
  return cached;
}

/** Copies koffi into the app folder. `platform` uses Node's names, such as linux-arm64. */
export async function addKoffi(app: string, platform: string): Promise<void> {
  for (const file of KOFFI_FILES)
    await cp(
      path.join(ROOT, 'node_modules/koffi', file),
      path.join(app, 'node_modules/koffi', file),
    );
  const name = `@koromix/koffi-${platform}`;
  const binaries = await findBinaries(name, platform);
  await cp(binaries, path.join(app, 'node_modules', name), { recursive: true });
}
