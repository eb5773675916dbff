import { DEMO_I2C_PROFILES } from './demo';
import { I2C_OTHER_PROFILES } from './i2c-others';
import type { I2cProfile } from './i2c-profile';
import { I2C_SENSOR_PROFILES } from './i2c-sensors';

export const I2C_PROFILES: I2cProfile[] = [
  ...I2C_SENSOR_PROFILES,
  ...I2C_OTHER_PROFILES,
  ...DEMO_I2C_PROFILES,
];

/**
 * The profile of the first name that has one. Give the names in order of trust: the client's name
 * in sysfs, the first word of the sub-device's name, then the driver's name.
 */
export function findI2cProfile(names: string[]): I2cProfile | undefined {
  for (const name of names) {
    const profile = I2C_PROFILES.find(({ models }) => models.test(name));
    if (profile !== undefined) return profile;
  }
  return undefined;
}
