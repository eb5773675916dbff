import type { I2cFacts } from '../entry/chip-entry';
import type { Block } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';

export const MODE: Block = [0x0100, 0x01ff];
export const MODE_AND_PLL: Block = [0x0100, 0x03ff];
export const MAIN: Block = [0x3000, 0x5fff];

export const SCCB: I2cFacts = { ...BYTE_CHIP, stopBeforeRead: true };
export const WIDE_SCCB: I2cFacts = {
  ...cci(MODE, MAIN),
  autoIncrement: false,
  stopBeforeRead: true,
};
