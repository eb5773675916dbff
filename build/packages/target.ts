import { readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { findRuntime } from '../../electron/cli/runtime';
import { isFallbackRuntime } from '../../electron/files/fallback-notice';

export const ROOT = path.resolve(__dirname, '../..');
export const RELEASE = path.join(ROOT, 'release');

/** As Node names them. */
export const ARCHITECTURES = ['x64', 'arm64'] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

/** What a package is made for, and of. */
export interface Target {
  arch: Architecture;
  electronVersion: string;
  /** Unset if electron-builder is to download the official runtime. */
  runtimeFolder?: string;
  /** What follows the version in file names, so that no fallback passes for an official build. */
  suffix: string;
}

export async function findTarget(arch: Architecture): Promise<Target> {
  if (arch !== process.arch) {
    const manifest = await readFile(require.resolve('electron/package.json'), 'utf8');
    const { version } = JSON.parse(manifest) as { version: string };
    return { arch, electronVersion: version, suffix: '' };
  }
  const { executable, version } = await findRuntime(ROOT);
  if (version === 'unknown') {
    throw new Error(`${executable} cannot be packaged: no "version" file lies beside it.`);
  }
  return {
    arch,
    electronVersion: version,
    runtimeFolder: path.dirname(await realpath(executable)),
    suffix: isFallbackRuntime(executable) ? '+unofficial-runtime' : '',
  };
}
