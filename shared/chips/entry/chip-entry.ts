import type { MapRegister } from '../../model/map/map';
import type { Paging } from '../../model/paging';
import type { ChipId } from './chip-id';
import type { Profile } from './debug-profile';
import type { I2cProfile } from './i2c-profile';

/** Unless it says otherwise, of a sub-device on I2C that is named after its driver. */
export type DebugFacts = Omit<Profile, 'driver' | 'kind' | 'name'> &
  Partial<Pick<Profile, 'kind' | 'name'>>;

export type I2cFacts = Omit<I2cProfile, 'driver'>;

/** What has to be read from a driver by eye. Its names and addresses are generated. */
export interface Facts {
  /** Set if the driver has another name than the entry, since it serves unlike chips. */
  driver?: string;
  /** Through the V4L2 debug ioctls: one for each name that its driver gives it. */
  debug?: DebugFacts | DebugFacts[];
  i2c?: I2cFacts;
  paging?: Paging;
  id?: ChipId;
  /** They replace the generated names at the same addresses. */
  registers?: () => MapRegister[];
  /** Its driver's runtime suspend leaves it powered. */
  answersAsleep?: boolean;
}

/** By the chip's name. Each is worked out only when that chip is met. */
export type Entries = Record<string, () => Facts>;

/** The I2C core appends the bus number and the address, as in "tvp5150 1-005c". */
export function i2cName(pattern: string): RegExp {
  return new RegExp(`^(?:${pattern}) \\d+-[0-9a-f]{4}$`);
}

export function bridge(name: RegExp, facts: DebugFacts): DebugFacts {
  return { ...facts, kind: 'bridge', name };
}
