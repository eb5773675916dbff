import type { ChipFile } from '@shared/chips/entry/schema';
import { parseChipFile } from '@shared/formats/chips/chip-file';
import { readInput } from './read-file';

export async function readChipFile(file: string): Promise<ChipFile> {
  return (await readInput(file, (text) => ({ chip: parseChipFile(text), ignored: [] }))).chip;
}
