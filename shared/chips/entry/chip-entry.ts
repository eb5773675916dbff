import type { MapRegister } from '../../model/map/map';
import type { Profile } from './debug-profile';
import type { I2cProfile } from './i2c-profile';
import { namePattern, type NamePattern } from './name-pattern';

/** The I2C core appends the bus number and the address, as in "tvp5150 1-005c". */
export function i2cName(pattern: string): NamePattern {
  return namePattern(pattern, ' \\d+-[0-9a-f]{4}');
}

/** All that is known of one chip. */
export interface ChipEntry {
  driver: string;
  /** Through the V4L2 debug ioctls: one for each name that its driver gives it. */
  debug: Profile[];
  i2c?: I2cProfile;
  registers?: MapRegister[];
}

/** Unless it says otherwise, of a sub-device on I2C that is named after its driver. */
export type DebugFacts = Omit<Profile, 'driver' | 'kind' | 'name'> &
  Partial<Pick<Profile, 'kind' | 'name'>>;

/** `models` is a pattern for the whole name of its client: by default, the driver's name. */
export type I2cFacts = Omit<I2cProfile, 'driver' | 'models'> & { models?: string };

interface Facts {
  debug?: DebugFacts | DebugFacts[];
  i2c?: I2cFacts;
  registers?: MapRegister[];
}

export function chip(driver: string, { debug = [], i2c, registers }: Facts): ChipEntry {
  return {
    driver,
    debug: [debug]
      .flat()
      .map((facts) => ({ driver, kind: 'subdev', name: i2cName(driver), ...facts })),
    i2c: i2c && { ...i2c, driver, models: namePattern(i2c.models ?? driver) },
    registers,
  };
}

export function bridge(driver: string, name: RegExp, facts: DebugFacts): ChipEntry {
  return chip(driver, { debug: { ...facts, kind: 'bridge', name } });
}
