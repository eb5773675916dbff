// Reads files from a zip in memory, and checks their sizes and checksums.
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { attemptAsync, refusal } from '@shared/base/failure';
import { MAX_UNPACKED_BYTES } from '@shared/base/limits';

const MOST_ENTRIES = 10_000;

async function unlessDamaged<T>(read: () => Promise<T>): Promise<T> {
  const result = await attemptAsync(read);
  if (result.ok) return result.value;
  throw refusal('It is a zip file that is damaged or cut short', 'Copy or save it again.');
}

export class Zip {
  private unpacked = 0;

  private constructor(
    private readonly file: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(bytes: Buffer): Promise<Zip> {
    const file = await unlessDamaged(() => fromBufferPromise(bytes));
    if (file.entryCount > MOST_ENTRIES)
      throw refusal(`It is a zip of more than ${MOST_ENTRIES} files`);
    const entries = new Map<string, Entry>();
    await unlessDamaged(async () => {
      for await (const entry of file.eachEntry()) entries.set(entry.fileName, entry);
    });
    if (entries.size < file.entryCount) throw refusal('It is a zip with two files of one name');
    return new Zip(file, entries);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  /** Unpacks one of `names`. The stated size can be trusted, since yauzl stops where it is exceeded. */
  async read(name: string): Promise<Buffer> {
    const entry = this.entries.get(name)!;
    if (entry.isEncrypted()) throw refusal('It is an encrypted zip file');
    this.unpacked += entry.uncompressedSize;
    if (this.unpacked > MAX_UNPACKED_BYTES)
      throw refusal(`Unpacked, it is larger than the limit of ${MAX_UNPACKED_BYTES / 2 ** 20} MB`);
    return unlessDamaged(async () => {
      const bytes = await buffer(await this.file.openReadStreamPromise(entry));
      if (crc32(bytes) !== entry.crc32) throw new Error('The checksum is wrong');
      return bytes;
    });
  }
}
