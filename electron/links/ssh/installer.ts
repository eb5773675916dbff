// Runs on the board, as `node -e INSTALLER FOLDER`: asks for the payload and makes it that folder.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { formatNotice } from '../transport/notices';
import type { PackedFile } from './payload';

/** Enough for colleagues with different versions to share a board with little flash. */
const KEPT_OTHER_VERSIONS = 2;

/** Avoids process.stdin, which would change the mode of the pipe that the engine inherits. */
function readLine(): string {
  const chunk = Buffer.alloc(2 ** 16);
  let line = '';
  for (;;) {
    const text = chunk.toString('latin1', 0, fs.readSync(0, chunk));
    if (text === '') throw new Error('the connection closed');
    line += text;
    if (text.endsWith('\n')) return line;
  }
}

/** Boards have their power cut, which would leave empty files under the final name. */
function writeDurably(file: string, content: Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const descriptor = fs.openSync(file, 'wx');
  fs.writeFileSync(descriptor, content);
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

function removeOldVersions(base: string): void {
  const newestFirst = fs
    .readdirSync(base)
    .filter((name) => name.startsWith('engine-'))
    .map((name) => path.join(base, name))
    .map((folder) => ({ folder, time: fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs }))
    .sort((a, b) => (b.time ?? 0) - (a.time ?? 0));
  for (const { folder } of newestFirst.slice(1 + KEPT_OTHER_VERSIONS)) {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function install(folder: string): void {
  fs.writeSync(1, formatNotice('send'));
  // gzip has a checksum, so a damaged payload ends here.
  const json = gunzipSync(Buffer.from(readLine(), 'base64')).toString();
  const scratch = fs.mkdtempSync(`${folder}.partial-`);
  try {
    for (const [name, content] of JSON.parse(json) as PackedFile[]) {
      writeDurably(path.join(scratch, name), Buffer.from(content, 'base64'));
    }
    // What is left of a copy that somebody has begun to delete.
    if (!isInstalled(folder)) fs.rmSync(folder, { recursive: true, force: true });
    fs.renameSync(scratch, folder);
  } catch (error) {
    // Another connection may have finished the same job first.
    if (!isInstalled(folder)) throw error;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  removeOldVersions(path.dirname(folder));
}

function isInstalled(folder: string): boolean {
  return fs.existsSync(path.join(folder, 'engine.js'));
}

try {
  install(process.argv[1]!);
} catch (error) {
  fs.writeSync(1, formatNotice(`not-copied ${(error as Error).message}`));
  process.exitCode = 1;
}
