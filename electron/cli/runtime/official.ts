// The Electron project's own build, which its npm package downloads and checks.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { devDependencies } from '../../../package.json';
import { buildAtomically, cachePath } from './cache';
import { runQuietly } from './programs';

const VERSION = devDependencies.electron.replace(/^[\^~]/, '');

function cacheFolder(): string {
  return cachePath(`electron-${VERSION}`);
}

function packageIn(project: string): string {
  return path.join(project, 'node_modules', 'electron');
}

function executableIn(project: string): string {
  return path.join(packageIn(project), 'dist', 'electron');
}

function isDownloaded(project: string): boolean {
  // The installer writes path.txt last.
  return existsSync(path.join(packageIn(project), 'path.txt')) && existsSync(executableIn(project));
}

async function runInstaller(project: string): Promise<void> {
  await runQuietly(process.execPath, [path.join(packageIn(project), 'install.js')]);
}

async function installPackage(scratch: string): Promise<string> {
  const project = path.join(scratch, 'project');
  await mkdir(project);
  const options = ['--global=false', '--ignore-scripts', '--no-audit', '--loglevel=error'];
  await runQuietly('npm', ['install', '--prefix', project, ...options, `electron@${VERSION}`]);
  await runInstaller(project);
  return project;
}

/** The executable, if it has been downloaded already. */
export function findOfficial(appRoot: string): string | undefined {
  const project = [appRoot, cacheFolder()].find(isDownloaded);
  return project === undefined ? undefined : executableIn(project);
}

/** Downloads the runtime and returns its executable. */
export async function fetchOfficial(appRoot: string): Promise<string> {
  if (existsSync(packageIn(appRoot))) {
    await runInstaller(appRoot);
    return executableIn(appRoot);
  }
  // A global installation has no development packages, and its folder may belong to root.
  await buildAtomically(cacheFolder(), installPackage);
  return executableIn(cacheFolder());
}
