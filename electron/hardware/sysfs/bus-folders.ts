import type { System } from '../system/system';

export const I2C_DEVICES = '/sys/bus/i2c/devices';

/** Matches the name of an I2C bus in sysfs. The other entries there are clients. */
export const BUS_ENTRY = /^i2c-\d+$/;

export function listBusFolders(system: System): string[] {
  const buses = system.list(I2C_DEVICES).filter((entry) => BUS_ENTRY.test(entry));
  return buses.flatMap((entry) => system.resolve(`${I2C_DEVICES}/${entry}`) ?? []);
}
