import { BYTE_MAP, sparse, type Block } from './common';
import type { I2cProfile } from './i2c-profile';

export type I2cFacts = Omit<I2cProfile, 'driver' | 'models'>;

/** 256 byte-wide registers, read one at a time. */
export const BYTE_CHIP: I2cFacts = {
  addressBytes: 1,
  byteOrder: 'big',
  autoIncrement: false,
  ranges: BYTE_MAP,
};

/**
 * Byte-wide registers at 16-bit addresses, of which the given blocks are browsed. It allows bursts,
 * so override that unless the driver transfers several registers at once.
 */
export function cci(...blocks: Block[]): I2cFacts {
  return { addressBytes: 2, byteOrder: 'big', autoIncrement: true, ranges: sparse(0xffff, blocks) };
}

/** `models` is a pattern for the whole name. */
export function chip(driver: string, facts: I2cFacts, models: string = driver): I2cProfile {
  return { driver, models: new RegExp(`^(?:${models})$`), ...facts };
}
