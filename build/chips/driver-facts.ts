import { existsSync } from 'node:fs';
import path from 'node:path';
import { observe } from '../../shared/analysis/learn/behaviour';
import type { Correction } from '../../shared/analysis/learn/correction';
import { Driver } from '../../shared/analysis/learn/driver';
import { generatedFacts, type GeneratedFacts } from '../../shared/analysis/learn/generated-facts';
import type { LibraryEntry } from '../../shared/chips/library-entry';
import { OTHER_CORRECTIONS } from './corrections/others';
import { RASPBERRY_PI_CORRECTIONS } from './corrections/raspberry-pi';
import { SENSOR_CORRECTIONS } from './corrections/sensors';
import { readDriver } from './driver-source';

export interface DriverFacts {
  entry: LibraryEntry;
  files: string[];
  generated: GeneratedFacts & { source: string };
}

const CORRECTIONS: Record<string, Correction> = {
  ...SENSOR_CORRECTIONS,
  ...RASPBERRY_PI_CORRECTIONS,
  ...OTHER_CORRECTIONS,
};

/** Extracts a chip's registers and aliases from its driver. Undefined if it is not in `folder`. */
export function factsOfDriver(folder: string, entry: LibraryEntry): DriverFacts | undefined {
  const correction = CORRECTIONS[entry.name] ?? {};
  const files = correction.source ? [] : (correction.files ?? [`${entry.name}.c`]);
  if (!files.every((file) => existsSync(path.join(folder, file)))) return undefined;
  const source = correction.source ?? files.map((file) => path.basename(file)).join(', ');
  const driver = new Driver([{ name: 'driver.c', text: readDriver(folder, files) }]);
  const behaviour = observe(driver, entry.i2c?.addressBytes);
  return { entry, files, generated: { source, ...generatedFacts(behaviour, entry, correction) } };
}
