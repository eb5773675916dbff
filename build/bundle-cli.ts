import { chmod, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { build, type BuildOptions, type Plugin } from 'rolldown';
import { driverFacts } from '../shared/chips/generated/driver-facts';
import { allEntries } from '../shared/chips/library';

const DRIVER_FACTS = 'shared/chips/generated/driver-facts.ts';
const FACTS_FOLDER = 'cli-facts';

/** The library's names are a third of the command, so each chip's get a file, read when needed. */
const LATE_DRIVER_FACTS: Plugin = {
  name: 'late-driver-facts',
  load(id) {
    if (!id.endsWith(DRIVER_FACTS)) return undefined;
    const names = allEntries()
      .map(({ name }) => name)
      .filter(driverFacts);
    for (const name of names) {
      const source = JSON.stringify(driverFacts(name));
      this.emitFile({ type: 'asset', fileName: `${FACTS_FOLDER}/${name}.json`, source });
    }
    return `
      import { readFileSync } from 'node:fs';
      export const driverFacts = (entry) =>
        ${JSON.stringify(` ${names.join(' ')} `)}.includes(\` \${entry} \`)
          ? JSON.parse(readFileSync(\`\${__dirname}/${FACTS_FOLDER}/\${entry}.json\`, 'utf8'))
          : undefined;`;
  },
};

/** Makes each part a function in ASCII, so that the loader need not copy or widen its text. */
const READY_TO_LOAD: Plugin = {
  name: 'ready-to-load',
  generateBundle(_options, bundle) {
    const escape = (letter: string): string =>
      `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(bundle)) {
      if (file.type !== 'chunk') continue;
      const ascii = file.code.replace(/[\u0080-\uffff]/g, escape);
      file.code = `(function (exports, require, __dirname) {${ascii}\n})`;
    }
  },
};

const MAIN_PACKAGES = ['commander'];

/** One careless import of the schemas makes every command a quarter slower, and nothing shows it. */
const LEAN_MAIN: Plugin = {
  name: 'lean-main',
  renderChunk(_code, { isEntry, moduleIds }) {
    if (!isEntry) return;
    const packages = moduleIds.flatMap((id) => /.*node_modules\/([^/]+)/.exec(id)?.[1] ?? []);
    const extra = packages.find((name) => !MAIN_PACKAGES.includes(name));
    if (extra) this.error(`Every command would load ${extra}. Import what needs it late.`);
  },
};

/**
 * Builds dist/cli.js and its parts: cli-main.js with what every command needs, and a file for
 * whatever is imported on demand. Returns the files that it took in.
 */
export async function bundleCli(root: string, dist: string): Promise<string[]> {
  const stale = (await readdir(dist)).filter((name) => name.startsWith('cli-'));
  await Promise.all(stale.map((name) => rm(path.join(dist, name), { recursive: true })));

  const common = {
    cwd: root,
    platform: 'node',
    external: ['koffi'],
    // main.ts imports one command both ways on purpose.
    checks: { ineffectiveDynamicImport: false },
    transform: { target: 'node18' },
  } satisfies BuildOptions;
  const output = { dir: dist, format: 'cjs', strict: true, dynamicImportInCjs: false } as const;
  const results = await build([
    {
      ...common,
      input: { cli: 'electron/cli/index.ts' },
      output: { ...output, banner: '#!/usr/bin/env node' },
    },
    {
      ...common,
      input: { 'cli-main': 'electron/cli/main.ts' },
      plugins: [LATE_DRIVER_FACTS, READY_TO_LOAD, LEAN_MAIN],
      // Lets the other parts take what they share with it from cli-main.js.
      preserveEntrySignatures: 'allow-extension',
      output: { ...output, chunkFileNames: 'cli-[name]-[hash].js', comments: false, minify: true },
    },
  ]);
  await chmod(path.join(dist, 'cli.js'), 0o755);
  return results
    .flatMap(({ output: files }) => files)
    .flatMap((file) => ('moduleIds' in file ? file.moduleIds : []))
    .filter((id) => path.isAbsolute(id));
}
