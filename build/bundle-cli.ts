import { chmod, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import * as esbuild from 'esbuild';

/**
 * Builds dist/cli.js, with whatever it imports on demand in files of their own: on a small board,
 * parsing all of it would take longer than a dump. Returns the files that it took in.
 */
export async function bundleCli(
  options: esbuild.BuildOptions & { outdir: string },
): Promise<string[]> {
  // esbuild splits only ES modules, so each piece is turned into CommonJS afterwards.
  const { outputFiles, metafile } = await esbuild.build({
    ...options,
    entryPoints: { cli: 'electron/cli/index.ts' },
    format: 'esm',
    splitting: true,
    chunkNames: 'cli-[hash]',
    metafile: true,
    write: false,
  });
  const { outdir } = options;
  const stale = (await readdir(outdir)).filter((name) => name.startsWith('cli-'));
  await Promise.all(stale.map((name) => rm(path.join(outdir, name))));

  const entry = path.join(outdir, 'cli.js');
  for (const { path: file, text } of outputFiles) {
    const { code } = await esbuild.transform(text, {
      format: 'cjs',
      supported: { 'dynamic-import': false },
    });
    await writeFile(file, file === entry ? `#!/usr/bin/env node\n${code}` : code);
  }
  await chmod(entry, 0o755);
  return Object.keys(metafile.inputs);
}
