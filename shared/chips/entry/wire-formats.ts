import type { I2cFacts } from './chip-entry';
import { BYTE_MAP, NUMBERED_WORDS, range, sparse, WORDS, type Block } from './ranges';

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

export const STANDARD: Block = [0x0000, 0x0fff];

/** 256 registers of 16 bits. */
export const WORD_CHIP: I2cFacts = { ...BYTE_CHIP, ranges: [range(0x00, 0xff, NUMBERED_WORDS)] };

/** 16-bit registers at even 16-bit addresses, read one at a time. */
export function wideWords(...blocks: Block[]): I2cFacts {
  return {
    addressBytes: 2,
    byteOrder: 'big',
    autoIncrement: false,
    ranges: sparse(0xfffe, blocks, WORDS),
  };
}
