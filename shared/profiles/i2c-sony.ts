import type { Block } from './common';
import { cci, chip, type I2cFacts } from './i2c-common';
import type { I2cProfile } from './i2c-profile';

const STANDARD: Block = [0x0000, 0x0fff];
const VENDOR: Block = [0x3000, 0x3fff];

/** The families that have no standard block and put the low byte of a long value first. */
function lowByteFirst(last: number): I2cFacts {
  return {
    ...cci([0x3000, last]),
    byteOrder: 'little',
    notes: ['Values that span several registers start with their low byte.'],
  };
}

/** Tuning values scattered over the rest of the address space are left to be read on request. */
export const I2C_SONY_PROFILES: I2cProfile[] = [
  chip('imx208', cci(STANDARD, [0x3000, 0x35ff])),
  chip('imx214', cci(STANDARD, [0x3000, 0x3aff], [0x4100, 0x4aff])),
  chip('imx219', cci(STANDARD, [0x3000, 0x30ff], [0x4500, 0x47ff])),
  chip(
    'imx258',
    cci(STANDARD, [0x3000, 0x30ff], [0x7400, 0x7fff], [0x9000, 0x95ff]),
    'imx258(?:-pdaf)?',
  ),
  chip('imx274', lowByteFirst(0x3aff), 'imx274|IMX274'),
  chip('imx283', lowByteFirst(0x3aff)),
  chip('imx290', lowByteFirst(0x34ff), 'imx290(?:lqr|llr)?|imx327(?:lqr)?'),
  chip('imx296', lowByteFirst(0x41ff), 'imx296(?:ll|lq)?'),
  chip('imx319', cci(STANDARD, VENDOR, [0x4200, 0x4eff], [0x5600, 0x59ff])),
  chip('imx334', lowByteFirst(0x3eff)),
  chip('imx335', lowByteFirst(0x3aff)),
  chip('imx355', cci(STANDARD, [0x3000, 0x30ff], [0x4000, 0x49ff])),
  chip('imx412', cci(STANDARD, VENDOR, [0x5000, 0x5fff], [0x9000, 0x93ff]), 'imx412|imx577'),
  chip('imx415', lowByteFirst(0x40ff)),
  // The drivers of these three are in the Raspberry Pi kernel.
  chip('imx477', cci(STANDARD, VENDOR)),
  chip('imx519', cci(STANDARD, VENDOR)),
  chip('imx708', cci(STANDARD, VENDOR)),
];
