import { chip, type ChipEntry } from '../entry/chip-entry';
import { BYTE_MAP, hazard, range } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';
import { MAIN, MODE, MODE_AND_PLL, SCCB, WIDE_SCCB } from './omnivision-formats';
import { OV5647 } from './ov5647';
import { OV7670 } from './ov7670';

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

const OV2640_HAZARDS = [
  hazard(0x7d, 'it is a data port in the DSP bank, so reading it may advance the address at 0x7c'),
  ...[0x91, 0x93, 0x97].map((port) =>
    hazard(port, 'it is a data port in the DSP bank, so reading it may advance its index'),
  ),
];

export const OMNIVISION_SENSORS: ChipEntry[] = [
  ...BURST_DRIVERS.map((driver) => chip(driver, { i2c: cci(MODE_AND_PLL, MAIN) })),
  ...BURST_DRIVERS_WITHOUT_PLL_BLOCK.map((driver) => chip(driver, { i2c: cci(MODE, MAIN) })),
  OV5647,
  OV7670,
  chip('ov02a10', { i2c: { ...BYTE_CHIP, bankSelector: 0xfd } }),
  chip('ov08d10', { i2c: { ...BYTE_CHIP, bankSelector: 0xfd } }),
  chip('ov2640', {
    debug: {
      ranges: BYTE_MAP,
      readHazards: OV2640_HAZARDS,
      quirks: ['power', 'manual_bank'],
      notes: ['Register 0xff selects the bank. The driver switches it too.'],
    },
    i2c: {
      ...BYTE_CHIP,
      readHazards: OV2640_HAZARDS,
      bankSelector: 0xff,
    },
  }),
  chip('ov2659', { i2c: WIDE_SCCB }),
  chip('ov5640', { i2c: { ...cci(MAIN), autoIncrement: false } }),
  chip('ov5645', { i2c: { ...WIDE_SCCB, ranges: cci(MAIN).ranges } }),
  chip('ov5648', { i2c: WIDE_SCCB }),
  chip('ov6650', {
    debug: { ranges: BYTE_MAP, quirks: ['power'] },
    i2c: SCCB,
  }),
  chip('ov7251', { i2c: { ...cci(MODE, MAIN), stopBeforeRead: true } }),
  chip('ov772x', {
    debug: { ranges: [range(0x00, 0xac)], quirks: ['power', 'holes'] },
    i2c: { models: 'ov772[05x]', ...SCCB, ranges: [range(0x00, 0xac)] },
  }),
  chip('ov7740', {
    debug: { ranges: BYTE_MAP, quirks: ['alias', 'power', 'write_hidden'] },
    i2c: SCCB,
  }),
  chip('ov8865', { i2c: { ...WIDE_SCCB, ranges: cci(MODE_AND_PLL, MAIN).ranges } }),
  chip('ov9282', { i2c: { models: 'ov928[12]', ...cci(MODE_AND_PLL, MAIN) } }),
  chip('ov9640', {
    debug: {
      ranges: BYTE_MAP,
      quirks: ['power'],
      notes: ['The driver reads a register again after writing it.'],
    },
    i2c: SCCB,
  }),
  chip('ov9650', { i2c: { models: '(?:ov|OV)965[02]', ...SCCB, ranges: [range(0x00, 0xab)] } }),
];
