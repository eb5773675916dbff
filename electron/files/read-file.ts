import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { refusal } from '@shared/failure';
import { MAX_FILE_BYTES } from '@shared/limits';
import { decodeText } from '@shared/text';
import { fileFailure } from './file-failure';

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    throw refusal(`The file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
  }
}

async function readBytes(path: string): Promise<Buffer> {
  checkFileSize((await fs.stat(path)).size);
  // Pipes and devices have no size to check beforehand.
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    chunks.push(chunk as Buffer);
    checkFileSize((total += (chunk as Buffer).length));
  }
  return Buffer.concat(chunks);
}

/** The one way that a user's file is read: limited, decoded, and named in any error. */
export async function readTextFile<T>(path: string, parse: (text: string) => T): Promise<T> {
  try {
    return parse(decodeText(await readBytes(path)));
  } catch (error) {
    throw fileFailure('read', path, error);
  }
}
