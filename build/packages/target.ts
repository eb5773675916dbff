import { readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { findRuntime } from '../../electron/cli/runtime';
import { isFallbackRuntime } from '../../electron/files/fallback-notice';
import { ROOT } from '../root';

export const RELEASE = path.join(ROOT, 'release');

/** The supported architectures, spelled as in `process.arch`. */
export const ARCHITECTURES = ['x64', 'arm64'] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

/** The architecture that a package is built for, and the Electron runtime that it contains. */
export interface Target {
  arch: Architecture;
  electronVersion: string;
  /** Unset if electron-builder is to download the official runtime. */
  runtimeFolder?: string;
  /** Added after the version in package file names, to mark an unofficial Electron runtime. */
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
    throw new Error(`${executable} cannot be packaged: its folder has no "version" file.`);
  }
  return {
    arch,
    electronVersion: version,
    runtimeFolder: path.dirname(await realpath(executable)),
    suffix: isFallbackRuntime(executable) ? '+unofficial-runtime' : '',
  };
}
