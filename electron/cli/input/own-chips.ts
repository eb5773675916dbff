// Adds the user's chip files to the library: those in the chips folder, and one given with --chip.
import { ownChips, requireEntry, setOwnChips } from '@shared/chips/library';
import { chipFolder, readChipFolder } from '../../files/chip-folder';
import { failureText } from '../terminal/failure-text';
import { tell } from '../terminal/output';

function isPath(chip: string): boolean {
  // Some of the library's names have a dot, such as mipi-ccs-1.0.
  return chip.includes('/') || chip.endsWith('.json');
}

export async function useChipFolder(): Promise<void> {
  const { files, failures } = await readChipFolder(chipFolder());
  for (const failure of failures.values()) tell(`note: ${failureText(failure)}`);
  if (files.size > 0) setOwnChips([...files.values()]);
}

/** Checks a library name given with --chip. A file's path is left for `useChipOption` to read. */
export function parseChipOption(chip: string): string {
  return isPath(chip) ? chip : requireEntry(chip).name;
}

/** If --chip names a file, adds it to the library and puts its chip's name in the option. */
export async function useChipOption(options: { chip?: string }): Promise<void> {
  if (options.chip === undefined || !isPath(options.chip)) return;
  const file = await (await import('../../files/chip-file')).readChipFile(options.chip);
  setOwnChips([...ownChips().filter(({ name }) => name !== file.name), file]);
  options.chip = file.name;
}
