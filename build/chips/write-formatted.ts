import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../root';

export const CHIP_FILES = 'shared/chips/files';

/** With `--check` nothing is written, and a file that would change fails the command. */
const IS_CHECK = process.argv.includes('--check');

export async function writeFormatted(file: string, text: string): Promise<void> {
  const filepath = path.join(ROOT, file);
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  if (!IS_CHECK) return writeFileSync(filepath, formatted);
  if (existsSync(filepath) && readFileSync(filepath, 'utf8') === formatted) return;
  console.error(`${file} is out of date. Run \`npm run chips -- KERNEL_SOURCE\`.`);
  process.exitCode = 1;
}
