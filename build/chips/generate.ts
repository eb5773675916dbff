// Given the kernel's source, writes each chip file's `generated` part and docs/chips.md.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { chipFile } from '../../shared/chips/chip-files';
import { allEntries } from '../../shared/chips/library';
import { chipsPage } from './chips-page';
import { NOT_COVERED } from './corrections/not-covered';
import { factsOfDriver, type DriverFacts } from './driver-facts';
import { kernelVersion } from './driver-source';
import { CHIP_FILES, writeFormatted } from './write-formatted';

/** Throws if a kernel I2C driver is neither in the chip library nor listed in `NOT_COVERED`. */
function checkAllAccountedFor(folder: string, drivers: DriverFacts[]): void {
  const known = new Set([
    ...drivers.flatMap(({ files }) => files),
    ...drivers.flatMap(({ generated }) => generated.otherNames ?? []).map((name) => `${name}.c`),
    ...Object.values(NOT_COVERED).flatMap((names) => names.map((name) => `${name}.c`)),
  ]);
  const left = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.c') && !known.has(file))
    .filter((file) => readFileSync(path.join(folder, file), 'utf8').includes('struct i2c_driver '));
  if (left.length > 0) throw new Error(`No entry, and no reason for that: ${left.join(', ')}`);
}

function writeChipFile({ entry, generated }: DriverFacts): Promise<void> {
  const text = JSON.stringify({ ...chipFile(entry.name), generated });
  return writeFormatted(`${CHIP_FILES}/${entry.name}.json`, text);
}

export async function generateFrom(tree: string): Promise<void> {
  const folder = path.join(tree, 'drivers/media/i2c');
  const real = allEntries().filter(({ kind }) => kind !== 'demo');
  const drivers = real.flatMap((entry) => factsOfDriver(folder, entry) ?? []);
  checkAllAccountedFor(folder, drivers);
  const elsewhere = real.filter((entry) => !drivers.some((driver) => driver.entry === entry));
  for (const driver of drivers) await writeChipFile(driver);
  await writeFormatted(
    'docs/chips.md',
    chipsPage(drivers, elsewhere.map(({ name }) => name).sort(), kernelVersion(tree)),
  );
}
