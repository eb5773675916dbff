// Makes a tar.gz and a .deb in release/, from what is in dist/.
//   index.ts [--arch x64|arm64]
// electron-builder makes the folder; tar and dpkg-deb wrap it, since its own targets for these
// download their tools from GitHub.
import { mkdir, mkdtemp, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { reasonOf } from '../../electron/cli/runtime/programs';
import { tell } from '../../electron/cli/terminal/output';
import { buildAppFolder } from './app-folder';
import { makeDeb } from './deb';
import { makeTarball } from './tarball';
import { ARCHITECTURES, findTarget, RELEASE, type Architecture } from './target';

function chosenArchitecture(): Architecture {
  const { values } = parseArgs({ options: { arch: { type: 'string', default: process.arch } } });
  const arch = ARCHITECTURES.find((known) => known === values.arch);
  if (!arch) throw new Error(`Packages are for ${ARCHITECTURES.join(' or ')}, not ${values.arch}.`);
  return arch;
}

async function report(file: string): Promise<void> {
  const { size } = await stat(file);
  tell(`made ${path.relative(process.cwd(), file)} (${Math.round(size / 1e6)} MB)`);
}

async function makePackages(): Promise<void> {
  const target = await findTarget(chosenArchitecture());
  await mkdir(RELEASE, { recursive: true });
  const scratch = await mkdtemp(path.join(RELEASE, 'partial-'));
  try {
    const folder = await buildAppFolder(target, scratch);
    await report(await makeTarball(folder, target));
    await report(await makeDeb(folder, target, scratch));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

makePackages().catch((error: unknown) => {
  tell(reasonOf(error));
  process.exitCode = 1;
});
