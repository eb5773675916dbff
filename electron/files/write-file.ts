import fs from 'node:fs/promises';
import path from 'node:path';
import { fileFailure } from './file-failure';

async function replaceFile(
  target: string,
  content: string | Buffer,
  mode: number | undefined,
): Promise<void> {
  const temporary = path.join(
    path.dirname(target),
    `.regscope-${Math.random().toString(36).slice(2)}`,
  );
  const file = await fs.open(temporary, 'wx');
  try {
    if (mode !== undefined) await file.chmod(mode);
    await file.writeFile(content);
    await file.sync();
    await file.close();
    await fs.rename(temporary, target);
  } catch (error) {
    await file.close();
    await fs.rm(temporary, { force: true });
    throw error;
  }
}

/** Afterwards the file holds all of the new content, or all of the old. */
export async function writeFileAtomically(target: string, content: string | Buffer): Promise<void> {
  try {
    const existing = await fs.stat(target).catch(() => undefined);
    // Renaming over /dev/null or a pipe would replace it, and we may be root.
    if (existing && !existing.isFile()) await fs.writeFile(target, content);
    else await replaceFile(existing ? await fs.realpath(target) : target, content, existing?.mode);
  } catch (error) {
    throw fileFailure('write', target, error);
  }
}

/** Finds a hopeless path before hardware is read for it. */
export async function checkWritable(target: string): Promise<void> {
  try {
    const existing = await fs.stat(target).catch(() => undefined);
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    const inPlace = existing && !existing.isFile();
    await fs.access(inPlace ? target : path.dirname(target), fs.constants.W_OK);
  } catch (error) {
    throw fileFailure('write', target, error);
  }
}
