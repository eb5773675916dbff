import type { Block } from './common';
import { BYTE_CHIP, cci, chip, type I2cFacts } from './i2c-common';
import type { I2cProfile } from './i2c-profile';
import { range } from './profile';
import { OV2640_HAZARDS } from './sensors';

const MODE: Block = [0x0100, 0x01ff];
const MODE_AND_PLL: Block = [0x0100, 0x03ff];
const MAIN: Block = [0x3000, 0x5fff];

const BURST_DRIVERS: string[] = [
  'og01a1b',
  'ov01a10',
  'ov08x40',
  'ov13858',
  'ov13b10',
  'ov2740',
  'ov5670',
  'ov5675',
  'ov5695',
  'ov64a40',
  'ov8856',
  'ov8858',
];
const BURST_DRIVERS_WITHOUT_PLL_BLOCK: string[] = [
  'ov2680',
  'ov2685',
  'ov4689',
  'ov5693',
  'ov9734',
];

const SCCB: I2cFacts = { ...BYTE_CHIP, stopBeforeRead: true };
const WIDE_SCCB: I2cFacts = { ...cci(MODE, MAIN), autoIncrement: false, stopBeforeRead: true };

export const I2C_OMNIVISION_PROFILES: I2cProfile[] = [
  // 16-bit addresses.
  ...BURST_DRIVERS.map((driver) => chip(driver, cci(MODE_AND_PLL, MAIN))),
  ...BURST_DRIVERS_WITHOUT_PLL_BLOCK.map((driver) => chip(driver, cci(MODE, MAIN))),
  chip('ov2659', WIDE_SCCB),
  chip('ov5640', { ...cci(MAIN), autoIncrement: false }),
  chip('ov5645', { ...WIDE_SCCB, ranges: cci(MAIN).ranges }),
  chip('ov5647', {
    ...cci(MODE, MAIN),
    preferred: true,
    notes: [
      "The driver's debug callbacks cut addresses to 8 bits, so only this route reaches the registers.",
    ],
  }),
  chip('ov5648', WIDE_SCCB),
  chip('ov7251', { ...cci(MODE, MAIN), stopBeforeRead: true }),
  chip('ov8865', { ...WIDE_SCCB, ranges: cci(MODE_AND_PLL, MAIN).ranges }),
  chip('ov9282', cci(MODE_AND_PLL, MAIN), 'ov928[12]'),

  // 8-bit addresses.
  chip('ov02a10', { ...BYTE_CHIP, bankSelector: 0xfd }),
  chip('ov08d10', { ...BYTE_CHIP, bankSelector: 0xfd }),
  chip('ov2640', {
    ...BYTE_CHIP,
    readHazards: OV2640_HAZARDS,
    bankSelector: 0xff,
  }),
  chip('ov6650', SCCB),
  chip('ov7670', SCCB, 'ov767[05]'),
  chip('ov772x', { ...SCCB, ranges: [range(0x00, 0xac)] }, 'ov772[05x]'),
  chip('ov7740', SCCB),
  chip('ov9640', SCCB),
  chip('ov9650', { ...SCCB, ranges: [range(0x00, 0xab)] }, '(?:ov|OV)965[02]'),
];
