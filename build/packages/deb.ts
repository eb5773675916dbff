import { execFileSync } from 'node:child_process';
import { chmod, cp, mkdir, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { runQuietly } from '../../electron/cli/runtime/programs';
import { version } from '../../package.json';
import { LICENCES_FILE } from '../licences';
import { controlFile, DEBIAN_ARCHITECTURES } from './deb-control';
import { ROOT } from '../root';
import { RELEASE, type Target } from './target';

/** The installation folder. The polkit policy and the AppArmor profile also contain this path. */
const HOME = '/opt/Regscope';
const DOCS = '/usr/share/doc/regscope';

/** Maps each path in the package to its source file in the checkout. */
const FILES = {
  '/DEBIAN/postinst': 'build/linux/postinst',
  '/DEBIAN/postrm': 'build/linux/postrm',
  '/usr/share/applications/regscope.desktop': 'build/linux/regscope.desktop',
  '/usr/share/icons/hicolor/256x256/apps/regscope.png': 'dist/icon.png',
  '/usr/share/icons/hicolor/scalable/apps/regscope.svg': 'build/icon.svg',
  '/usr/share/polkit-1/actions/org.regscope.helper.policy':
    'build/linux/org.regscope.helper.policy',
  [`${DOCS}/copyright`]: 'LICENSE',
};

const LINKS = {
  '/usr/bin/regscope': `${HOME}/bin/regscope`,
  [`${DOCS}/${LICENCES_FILE}`]: `${HOME}/${LICENCES_FILE}`,
};

async function layOut(appFolder: string, tree: string): Promise<void> {
  await cp(appFolder, tree + HOME, { recursive: true });
  for (const [file, source] of Object.entries(FILES)) {
    await cp(path.join(ROOT, source), tree + file);
  }
  for (const [link, destination] of Object.entries(LINKS)) {
    await mkdir(path.dirname(tree + link), { recursive: true });
    await symlink(destination, tree + link);
  }
}

/** Builds the .deb package, and returns its path. */
export async function makeDeb(appFolder: string, target: Target, scratch: string): Promise<string> {
  const tree = path.join(scratch, 'deb');
  await layOut(appFolder, tree);
  const installedKiB = parseInt(execFileSync('du', ['-sk', tree], { encoding: 'utf8' }));
  await writeFile(`${tree}/DEBIAN/control`, controlFile(target.arch, installedKiB));
  await runQuietly('chmod', ['-R', 'u=rwX,go=rX,a-s', tree]);
  // Chromium uses this setuid helper where user namespaces are forbidden.
  await chmod(`${tree}${HOME}/chrome-sandbox`, 0o4755);

  const name = `regscope_${version}${target.suffix}_${DEBIAN_ARCHITECTURES[target.arch]}.deb`;
  const file = path.join(RELEASE, name);
  // Debian 11's dpkg cannot read zstd, and xz's higher levels take minutes.
  await runQuietly('dpkg-deb', ['--root-owner-group', '-Zxz', '-z1', '--build', tree, file]);
  return file;
}
