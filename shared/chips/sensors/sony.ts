import { chip, type ChipEntry, type I2cFacts } from '../entry/chip-entry';
import { sparse, type Block } from '../entry/ranges';
import { cci, STANDARD } from '../entry/wire-formats';
import { IMX219 } from './imx219';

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
export const SONY_SENSORS: ChipEntry[] = [
  IMX219,
  chip('imx208', { i2c: cci(STANDARD, [0x3000, 0x35ff]) }),
  chip('imx214', {
    debug: {
      ranges: sparse(0xffff, [[0x0000, 0x0fff]]),
      quirks: ['alias', 'power'],
      notes: ['The driver does not lock its register map, so an access can collide with its own.'],
    },
    i2c: cci(STANDARD, [0x3000, 0x3aff], [0x4100, 0x4aff]),
  }),
  chip('imx258', {
    i2c: {
      models: 'imx258(?:-pdaf)?',
      ...cci(STANDARD, [0x3000, 0x30ff], [0x7400, 0x7fff], [0x9000, 0x95ff]),
    },
  }),
  chip('imx274', { i2c: { models: 'imx274|IMX274', ...lowByteFirst(0x3aff) } }),
  chip('imx283', { i2c: lowByteFirst(0x3aff) }),
  chip('imx290', { i2c: { models: 'imx290(?:lqr|llr)?|imx327(?:lqr)?', ...lowByteFirst(0x34ff) } }),
  chip('imx296', { i2c: { models: 'imx296(?:ll|lq)?', ...lowByteFirst(0x41ff) } }),
  chip('imx319', { i2c: cci(STANDARD, VENDOR, [0x4200, 0x4eff], [0x5600, 0x59ff]) }),
  chip('imx334', { i2c: lowByteFirst(0x3eff) }),
  chip('imx335', { i2c: lowByteFirst(0x3aff) }),
  chip('imx355', { i2c: cci(STANDARD, [0x3000, 0x30ff], [0x4000, 0x49ff]) }),
  chip('imx412', {
    i2c: { models: 'imx412|imx577', ...cci(STANDARD, VENDOR, [0x5000, 0x5fff], [0x9000, 0x93ff]) },
  }),
  chip('imx415', { i2c: lowByteFirst(0x40ff) }),
  // The drivers of these three are in the Raspberry Pi kernel.
  chip('imx477', { i2c: cci(STANDARD, VENDOR) }),
  chip('imx519', { i2c: cci(STANDARD, VENDOR) }),
  chip('imx708', { i2c: cci(STANDARD, VENDOR) }),
];
