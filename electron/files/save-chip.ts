import fs from 'node:fs/promises';
import path from 'node:path';
import type { ChipFile } from '@shared/chips/entry/schema';
import { formatChipFile } from '@shared/formats/chips/chip-file';
import { createChipFolder, giveToSudoUser } from './chip-folder';
import { writeFileAtomically } from './write-file';

/**
 * Saves a chip in the chips folder, and returns its path. An earlier file of that name is kept as
 * NAME.json.bak, since the user may have edited it.
 */
export async function saveInChipFolder(folder: string, chip: ChipFile): Promise<string> {
  const target = path.join(folder, `${chip.name}.json`);
  const text = formatChipFile(chip);
  createChipFolder(folder);
  const earlier = await fs.readFile(target).catch(() => undefined);
  if (earlier?.toString() === text) return target;
  if (earlier) await writeFileAtomically(`${target}.bak`, earlier);
  await writeFileAtomically(target, text);
  giveToSudoUser(earlier ? `${target}.bak` : target);
  return target;
}
