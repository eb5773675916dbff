import fs from 'node:fs/promises';
import path from 'node:path';
import type { ChipFile } from '@shared/chips/entry/schema';
import { formatChipFile, parseChipFile } from '@shared/formats/chips/chip-file';
import { sudoUser } from './chip-folder';
import { fileFailure } from './file-failure';
import { readInput } from './read-file';
import { writeFileAtomically } from './write-file';

export async function readChipFile(file: string): Promise<ChipFile> {
  return (await readInput(file, (text) => ({ chip: parseChipFile(text), ignored: [] }))).chip;
}

/** Creates a folder and its missing parents. Returns those that it created. */
async function createFolder(folder: string): Promise<string[]> {
  const topmost = await fs.mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw fileFailure('write', folder, error);
  });
  const created: string[] = [];
  for (let each = folder; topmost && each.startsWith(topmost); each = path.dirname(each))
    created.push(each);
  return created;
}

/**
 * Saves a chip in the chips folder, and returns its path. An earlier file of that name is kept as
 * NAME.json.bak, since the user may have edited it.
 */
export async function saveInChipFolder(folder: string, chip: ChipFile): Promise<string> {
  const target = path.join(folder, `${chip.name}.json`);
  const text = formatChipFile(chip);
  const created = await createFolder(folder);
  const earlier = await fs.readFile(target).catch(() => undefined);
  if (earlier?.toString() === text) return target;
  if (earlier) await writeFileAtomically(`${target}.bak`, earlier);
  await writeFileAtomically(target, text);
  // Files that root made in the user's home must stay the user's to edit.
  const user = sudoUser();
  if (user && folder.startsWith(`${user.home}/`)) {
    for (const each of [...created, earlier ? `${target}.bak` : target])
      await fs.lchown(each, user.uid, user.gid);
  }
  return target;
}
