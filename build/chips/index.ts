// npm run chips [-- [--check] KERNEL_SOURCE]: writes the index of the chip files and, given the
// kernel's source, each chip's generated names and docs/chips.md.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../root';
import { CHIP_FILES, writeFormatted } from './write-formatted';

/** Writes the index.ts that imports every chip file. No glob import suits all our build tools. */
function writeIndex(): Promise<void> {
  const files = readdirSync(path.join(ROOT, CHIP_FILES))
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => ({ file, name: path.basename(file, '.json').replaceAll('-', '_') }));
  return writeFormatted(
    `${CHIP_FILES}/index.ts`,
    `// Written by \`npm run chips\`.
    ${files.map(({ file, name }) => `import ${name} from './${file}';`).join('\n')}

    export const FILES: unknown[] = [${files.map(({ name }) => name).join(', ')}];`,
  );
}

async function main(kernelSource: string | undefined): Promise<void> {
  await writeIndex();
  // Import the generator only now, so that it sees the chips of the index just written.
  if (kernelSource) await (await import('./generate')).generateFrom(kernelSource);
}

main(process.argv.slice(2).find((word) => word !== '--check')).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
