import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { openPromise } from 'yauzl';

const ANY_MAY_RUN = 0o111;

/** Unpacks the files of an archive. yauzl refuses names that would lead out of the folder. */
export async function unzip(
  archive: string,
  folder: string,
  isWanted: (name: string) => boolean = () => true,
): Promise<void> {
  const zip = await openPromise(archive);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.endsWith('/') || !isWanted(entry.fileName)) continue;
    const file = path.join(folder, entry.fileName);
    const mode = (entry.externalFileAttributes >>> 16) & ANY_MAY_RUN ? 0o755 : 0o644;
    await mkdir(path.dirname(file), { recursive: true });
    await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(file, { mode }));
  }
}
