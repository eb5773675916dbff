// Writes shared/chips/generated/ and docs/chips.md from the kernel source in the folder given.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { allEntries } from '../../shared/chips/library';
import { chipsPage } from './chips-page';
import { NOT_COVERED } from './corrections/not-covered';
import { factsOfDriver, type DriverFacts } from './driver-facts';
import { kernelVersion } from './driver-source';

const ROOT = path.resolve(__dirname, '../..');

function heading(version: string): string {
  return `// Written by \`npm run chips\` from Linux ${version}. Corrections go in build/chips/corrections/.`;
}

function textLiteral(text: string): string {
  return text.includes('\n') ? `\`\n${text}\`` : `'${text}'`;
}

function factsFile(drivers: DriverFacts[], version: string): string {
  const entries = drivers.map(
    ({ entry, source, used, registers }) =>
      `'${entry.name}': () => ({ source: '${source}', used: ${textLiteral(used)}, registers: ${textLiteral(registers)} }),`,
  );
  return `${heading(version)}
import type { GeneratedFacts } from '../entry/generated-facts';

const FACTS: Record<string, () => GeneratedFacts> = {\n${entries.join('\n')}\n};

export function driverFacts(entry: string): GeneratedFacts | undefined {
  return FACTS[entry]?.();
}`;
}

function namesFile(drivers: DriverFacts[], version: string): string {
  const lines = drivers.flatMap(({ entry, names }) =>
    names.map((name) => `'${name}': '${entry.name}',`),
  );
  return `${heading(version)}

/** The entry for each model, compatible, ACPI ID and driver that has another name. */
export const OTHER_NAMES: Record<string, string> = {\n${lines.sort().join('\n')}\n};`;
}

/** A new kernel's new drivers must get an entry or a reason. */
function checkAllAccountedFor(folder: string, drivers: DriverFacts[]): void {
  const known = new Set([
    ...drivers.flatMap(({ files, names }) => [...files, ...names.map((name) => `${name}.c`)]),
    ...Object.values(NOT_COVERED).flatMap((names) => names.map((name) => `${name}.c`)),
  ]);
  const left = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.c') && !known.has(file))
    .filter((file) => readFileSync(path.join(folder, file), 'utf8').includes('struct i2c_driver '));
  if (left.length > 0) throw new Error(`No entry, and no reason for that: ${left.join(', ')}`);
}

async function write(file: string, text: string): Promise<void> {
  const filepath = path.join(ROOT, file);
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

async function generate(tree: string | undefined): Promise<void> {
  if (!tree) throw new Error('Give the kernel source: npm run chips -- FOLDER');
  const folder = path.join(tree, 'drivers/media/i2c');
  const version = kernelVersion(tree);
  const real = allEntries().filter(({ kind }) => kind !== 'demo');
  const drivers = real.flatMap((entry) => factsOfDriver(folder, entry) ?? []);
  checkAllAccountedFor(folder, drivers);
  const elsewhere = real.filter((entry) => !drivers.some((driver) => driver.entry === entry));
  await write('shared/chips/generated/driver-facts.ts', factsFile(drivers, version));
  await write('shared/chips/generated/other-names.ts', namesFile(drivers, version));
  await write(
    'docs/chips.md',
    chipsPage(drivers, elsewhere.map(({ name }) => name).sort(), version),
  );
}

generate(process.argv[2]).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
