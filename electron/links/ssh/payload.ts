import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { FailureError } from '@shared/base/failure';
import { quote } from '@shared/base/text';
import {
  binaryPackage,
  BOARD_PLATFORMS,
  BOARDS_FOLDER,
  INSTALLER,
  KOFFI_FOLDER,
} from './board-files';

const HASH_DIGITS = 16;

/** A path on the board, and the file's bytes in base64. */
export type PackedFile = [name: string, content: string];

/** Everything that a board needs besides Node. */
export interface Payload {
  hash: string;
  /** One line for installer.ts. */
  pack(): Promise<string>;
}

function requireBuilt(file: string, what: string): string {
  if (existsSync(file)) return file;
  throw new FailureError({
    cause: `This build of Regscope lacks ${what}`,
    cure: 'Run "npm run build" while the npm registry can be reached.',
    errno: 'ENOENT',
  });
}

async function packFolder(folder: string, destination: string): Promise<PackedFile[]> {
  const files: PackedFile[] = [];
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    const file = path.join(folder, name);
    if (!(await stat(file)).isFile()) continue;
    files.push([`${destination}/${name}`, await readFile(file, 'base64')]);
  }
  return files;
}

export function readInstaller(distFolder: string): string {
  const file = path.join(distFolder, `${INSTALLER}.js`);
  return readFileSync(requireBuilt(file, 'the files for boards'), 'utf8');
}

export async function loadPayload(distFolder: string, platform: string): Promise<Payload> {
  if (!BOARD_PLATFORMS.includes(platform)) {
    throw new FailureError({
      cause: `The board's Node is built for ${quote(platform)}, which is not supported over SSH`,
      cure: `Use a Node for ${BOARD_PLATFORMS.join(', ')}, or install Regscope on the board itself.`,
    });
  }
  const boards = path.join(distFolder, BOARDS_FOLDER);
  const binaries = requireBuilt(path.join(boards, platform), `koffi's binary for ${platform}`);
  const files: PackedFile[] = [
    ['engine.js', await readFile(path.join(distFolder, 'engine.js'), 'base64')],
    // Or a package.json further up, in the user's home, could make the engine an ES module.
    ['package.json', Buffer.from('{"type":"commonjs"}\n').toString('base64')],
    ...(await packFolder(path.join(boards, KOFFI_FOLDER), 'node_modules/koffi')),
    ...(await packFolder(binaries, `node_modules/${binaryPackage(platform)}`)),
  ];
  const json = JSON.stringify(files);
  return {
    hash: createHash('sha256').update(json).digest('hex').slice(0, HASH_DIGITS),
    pack: async () => (await promisify(gzip)(json)).toString('base64'),
  };
}
