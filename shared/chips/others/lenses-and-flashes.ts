import type { Entries, I2cFacts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { hazard, sparse } from '../entry/ranges';
import { BYTE_CHIP } from '../entry/wire-formats';

/** These chips have a handful of registers, so only those that their drivers name are browsed. */
function fewBytes(details: Partial<I2cFacts> = {}): I2cFacts {
  return { ...BYTE_CHIP, ranges: sparse(0xff, []), ...details };
}

const CLEARS_FAULTS = 'reading it clears the fault flags';

export const LENSES: Entries = {
  ak7375: () => ({ i2c: fewBytes({ autoIncrement: true }) }),
  dw9719: () => ({ id: id(0x00, 1, 0xf1), i2c: fewBytes({ autoIncrement: true }) }),
  dw9768: () => ({ i2c: fewBytes({ autoIncrement: true }) }),
  'dw9807-vcm': () => ({
    answersAsleep: true,
    i2c: fewBytes({ autoIncrement: true, stopBeforeRead: true }),
  }),
};

export const FLASHES: Entries = {
  adp1653: () => ({ i2c: fewBytes() }),
  lm3560: () => ({ i2c: fewBytes({ readHazards: [hazard(0xd0, CLEARS_FAULTS)] }) }),
  lm3646: () => ({ i2c: fewBytes({ readHazards: [hazard(0x08, CLEARS_FAULTS)] }) }),
};
