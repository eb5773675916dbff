// Builds the folder that both packages contain: Electron with its fuses set, and the app.
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { Arch, build, Platform, type Configuration } from 'electron-builder';
import { reasonOf, runQuietly } from '../../electron/cli/runtime/programs';
import { LICENCES_FILE } from '../licences';
import { addKoffi } from './koffi';
import { ROOT } from '../root';
import { type Target } from './target';

const FUSES: Configuration['electronFuses'] = {
  // The command line and the root helper run Electron as Node.
  runAsNode: true,
  enableNodeOptionsEnvironmentVariable: false,
  enableNodeCliInspectArguments: false,
  grantFileProtocolExtraPrivileges: false,
  loadBrowserProcessSpecificV8Snapshot: false,
  // The app has no cookies, and encryption would ask to unlock the user's keyring.
  enableCookieEncryption: false,
  // The app has no asar archive, which Electron cannot validate on Linux anyway. The installed
  // files are protected by being owned by root.
  onlyLoadAppFromAsar: false,
  enableEmbeddedAsarIntegrityValidation: false,
};

function configuration(target: Target, output: string): Configuration {
  return {
    appId: 'org.regscope',
    directories: { output },
    electronVersion: target.electronVersion,
    electronDist: target.runtimeFolder,
    electronLanguages: ['en-US'],
    electronFuses: FUSES,
    // The root helper, worker threads and the SSH link need real files, not an asar archive.
    asar: false,
    files: ['dist'],
    extraResources: [{ from: 'build/linux', filter: ['regscope-helper', 'apparmor-profile'] }],
    extraFiles: [
      { from: 'build/linux/regscope', to: 'bin/regscope' },
      { from: `dist/${LICENCES_FILE}`, to: LICENCES_FILE },
      'LICENSE',
    ],
    linux: { executableName: 'regscope' },
    // Tells electron-builder to leave node_modules alone: it has koffi only for this architecture.
    beforeBuild: () => false,
    afterExtract: ({ appOutDir }) => removeDefaultApp(appOutDir),
  };
}

async function removeDefaultApp(folder: string): Promise<void> {
  for (const name of ['app', 'default_app.asar']) {
    await rm(path.join(folder, 'resources', name), { recursive: true, force: true });
  }
}

function explain(error: unknown, { arch, electronVersion, runtimeFolder }: Target): unknown {
  if (runtimeFolder !== undefined) return error;
  return new Error(
    `No ${arch} package was made: ${reasonOf(error)}\n` +
      `It needs the official Electron ${electronVersion} for ${arch}, from GitHub or from the ` +
      'mirror in ELECTRON_MIRROR. The fallback runtime cannot stand in for it.',
  );
}

/** Builds the app folder inside `scratch`, and returns its path. */
export async function buildAppFolder(target: Target, scratch: string): Promise<string> {
  const { arch } = target;
  await build({
    projectDir: ROOT,
    targets: Platform.LINUX.createTarget('dir', Arch[arch]),
    config: configuration(target, scratch),
    publish: 'never',
  }).catch((error: unknown) => {
    throw explain(error, target);
  });

  const folder = path.join(scratch, arch === 'x64' ? 'linux-unpacked' : `linux-${arch}-unpacked`);
  await addKoffi(path.join(folder, 'resources/app'), `linux-${arch}`);
  // Root runs these files, so make them writable only by their owner, whatever the umask.
  await runQuietly('chmod', ['-R', 'u=rwX,go=rX,a-s', folder]);
  return folder;
}
