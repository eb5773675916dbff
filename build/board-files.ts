// Puts koffi for every kind of board in dist/, so that a package needs neither npm nor a network
// to reach one. npm installs the binary for this machine only; the others are fetched once.
import { existsSync } from 'node:fs';
import { cp, readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { buildAtomically, cachePath, hashOfFile } from '../electron/cli/runtime/cache';
import { reasonOf, runQuietly } from '../electron/cli/runtime/programs';
import { tell } from '../electron/cli/terminal/output';
import {
  binaryPackage,
  BOARD_PLATFORMS,
  BOARDS_FOLDER,
  KOFFI_FOLDER,
} from '../electron/links/ssh/board-files';

/** What `require('koffi')` loads. The rest of its package is sources and manuals. */
const KOFFI_FILES = [
  'LICENSE.txt',
  'package.json',
  'index.cjs',
  'src/koffi/index.cjs',
  'src/koffi/src/static.cjs',
];

/** A build without a network should not sit through npm's retries. */
const NPM_OPTIONS = ['--prefer-offline', '--fetch-retries=0', '--fetch-timeout=20000'];

interface LockedPackage {
  version: string;
  integrity: string;
}

async function lockedPackage(root: string, name: string): Promise<LockedPackage> {
  const text = await readFile(path.join(root, 'package-lock.json'), 'utf8');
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

async function findBinaries(root: string, platform: string): Promise<string> {
  const name = binaryPackage(platform);
  const installed = path.join(root, 'node_modules', name);
  if (existsSync(installed)) return installed;
  const { version, integrity } = await lockedPackage(root, name);
  const cached = cachePath(`koffi-${version}-${platform}`);
  if (!existsSync(cached)) {
    await buildAtomically(cached, (scratch) => download(`${name}@${version}`, integrity, scratch));
  }
  return cached;
}

/** A platform that cannot be fetched costs only the boards of that kind, so the build goes on. */
export async function copyBoardFiles(
  root: string,
  dist: string,
  platforms: string[] = BOARD_PLATFORMS,
): Promise<void> {
  const boards = path.join(dist, BOARDS_FOLDER);
  const scripts = KOFFI_FILES.map((file) =>
    cp(path.join(root, 'node_modules/koffi', file), path.join(boards, KOFFI_FOLDER, file)),
  );
  const binaries = platforms.map(async (platform) => {
    try {
      const source = await findBinaries(root, platform);
      await cp(source, path.join(boards, platform), { recursive: true });
    } catch (error) {
      tell(`this build cannot reach ${platform} boards over SSH: ${reasonOf(error)}`);
    }
  });
  await Promise.all([...scripts, ...binaries]);
}
