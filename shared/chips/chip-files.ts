// Provides the chip library's JSON files. In the command-line bundle, build/bundle-cli.ts replaces
// this module with one that loads each file on demand.
import type { ChipFile } from './entry/schema';
import { summaryOf, type Summary } from './entry/summary';
import { FILES } from './files';

/**
 * The chip files by name. They are validated in library.test.ts and not here, since loading the
 * schema would slow down every command.
 */
const BY_NAME = new Map((FILES as ChipFile[]).map((file) => [file.name, file]));

export const SUMMARIES: Record<string, Summary> = Object.fromEntries(
  [...BY_NAME].map(([name, file]) => [name, summaryOf(file)]),
);

export function chipFile(name: string): ChipFile {
  return BY_NAME.get(name)!;
}
