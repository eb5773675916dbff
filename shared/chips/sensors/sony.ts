import type { Entries, I2cFacts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { sparse, type Block } from '../entry/ranges';
import { cci, STANDARD } from '../entry/wire-formats';
import { imx219 } from './imx219';

const VENDOR: Block = [0x3000, 0x3fff];

/** The families that have no standard block and put the low byte of a long value first. */
function lowByteFirst(last: number): I2cFacts {
  return {
    ...cci([0x3000, last]),
    byteOrder: 'little',
    notes: ['Values that span several registers start with their low byte.'],
  };
}

const LOW_FIRST = { byteOrder: 'little' } as const;
const AWAKE_ONLY = {
  ...LOW_FIRST,
  caveat: 'The ID can be read only while the chip is out of standby.',
};
const RESET_VALUE = {
  isResetValue: true,
  caveat: 'It has no true ID: this is only what the register holds after a reset.',
};

export const SONY_SENSORS: Entries = {
  imx219,
  imx208: () => ({ id: id(0x0000, 2, 0x0208), i2c: cci(STANDARD, [0x3000, 0x35ff]) }),
  imx214: () => ({
    debug: {
      ranges: sparse(0xffff, [[0x0000, 0x0fff]]),
      quirks: ['alias', 'power'],
      notes: ['The driver does not lock its register map, so an access can collide with its own.'],
    },
    i2c: cci(STANDARD, [0x3000, 0x3aff], [0x4100, 0x4aff]),
  }),
  imx258: () => ({
    id: id(0x0016, 2, 0x0258),
    i2c: {
      ...cci(STANDARD, [0x3000, 0x30ff], [0x7400, 0x7fff], [0x9000, 0x95ff]),
    },
  }),
  imx274: () => ({ i2c: lowByteFirst(0x3aff) }),
  imx283: () => ({ id: id(0x3000, 1, 0x0b, RESET_VALUE), i2c: lowByteFirst(0x3aff) }),
  imx290: () => ({ i2c: lowByteFirst(0x34ff) }),
  imx296: () => ({
    id: id(0x3148, 2, 0x4a00, { ...AWAKE_ONLY, mask: 0x7fc0 }),
    i2c: lowByteFirst(0x41ff),
  }),
  imx319: () => ({
    id: id(0x0016, 2, 0x0319),
    i2c: cci(STANDARD, VENDOR, [0x4200, 0x4eff], [0x5600, 0x59ff]),
  }),
  imx334: () => ({
    id: id(0x3044, 2, 0x001e, { ...LOW_FIRST, ...RESET_VALUE }),
    i2c: lowByteFirst(0x3eff),
  }),
  imx335: () => ({ id: id(0x3912, 1, 0x00, RESET_VALUE), i2c: lowByteFirst(0x3aff) }),
  imx355: () => ({
    id: id(0x0016, 2, 0x0355),
    i2c: cci(STANDARD, [0x3000, 0x30ff], [0x4000, 0x49ff]),
  }),
  imx412: () => ({
    id: id(0x0016, 2, 0x0577),
    i2c: cci(STANDARD, VENDOR, [0x5000, 0x5fff], [0x9000, 0x93ff]),
  }),
  imx415: () => ({
    id: id(0x3f12, 2, 0x0514, { ...AWAKE_ONLY, mask: 0x0fff }),
    i2c: lowByteFirst(0x40ff),
  }),
  imx477: () => ({ id: id(0x0016, 2, [0x0477, 0x0378]), i2c: cci(STANDARD, VENDOR) }),
  imx519: () => ({ id: id(0x0016, 2, 0x0519), i2c: cci(STANDARD, VENDOR) }),
  imx708: () => ({ id: id(0x0016, 2, 0x0708), i2c: cci(STANDARD, VENDOR) }),
};
