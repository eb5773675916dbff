import { NUMBERED_WORDS, WORDS, page, sparse, type Block } from './common';
import { BYTE_CHIP, cci, chip, type I2cFacts } from './i2c-common';
import { I2C_OMNIVISION_PROFILES } from './i2c-omnivision';
import type { I2cProfile } from './i2c-profile';
import { I2C_SONY_PROFILES } from './i2c-sony';
import { range } from './profile';

/** 256 registers of 16 bits. */
const WORD_CHIP: I2cFacts = { ...BYTE_CHIP, ranges: [range(0x00, 0xff, NUMBERED_WORDS)] };

/** 16-bit registers at even 16-bit addresses, read one at a time. */
function wideWords(...blocks: Block[]): I2cFacts {
  return {
    addressBytes: 2,
    byteOrder: 'big',
    autoIncrement: false,
    ranges: sparse(0xfffe, blocks, WORDS),
  };
}

export const I2C_SENSOR_PROFILES: I2cProfile[] = [
  ...I2C_SONY_PROFILES,
  ...I2C_OMNIVISION_PROFILES,

  // onsemi, formerly Aptina and Micron.
  chip('ar0521', { ...wideWords([0x0000, 0x03fe], [0x3000, 0x3ffe]), autoIncrement: true }),
  chip('mt9m001', WORD_CHIP),
  chip('mt9m111', {
    ...WORD_CHIP,
    pageSelector: { address: 0xf0, size: 2 },
    ranges: [0, 1, 2].map((index) => page(index, `Page ${index}`, NUMBERED_WORDS)),
  }),
  chip('mt9m114', {
    ...wideWords(),
    ranges: [
      ...sparse(
        0x7ffe,
        [
          [0x0000, 0x00fe, 'System'],
          [0x3000, 0x31fe, 'Sensor core'],
        ],
        WORDS,
      ),
      range(0x8000, 0xc7ff, { onRequest: true }),
      range(0xc800, 0xc9ff, { label: 'Camera control' }),
      range(0xca00, 0xffff, { onRequest: true }),
    ],
    notes: [
      'From 0x8000 up are firmware variables of 1, 2 or 4 bytes, shown byte by byte with the high byte first.',
    ],
  }),
  chip('mt9p031', WORD_CHIP, 'mt9p006|mt9p031m?'),
  chip('mt9t112', {
    ...wideWords([0x0000, 0x3ffe]),
    notes: ['Register 0x0990 shows the firmware variable that 0x098e points at.'],
  }),
  chip('mt9v011', { ...WORD_CHIP, stopBeforeRead: true }),
  chip('mt9v032', WORD_CHIP, 'mt9v0[23][24]m?'),
  chip('mt9v111', {
    ...WORD_CHIP,
    pageSelector: { address: 0x01, size: 2 },
    ranges: [page(1, 'Image processor', NUMBERED_WORDS), page(4, 'Sensor core', NUMBERED_WORDS)],
  }),

  // Hynix. Their drivers load firmware from 0x2000 up.
  chip('hi556', cci([0x0000, 0x0fff])),
  chip('hi846', cci([0x0000, 0x0fff])),
  chip('hi847', wideWords([0x0000, 0x1afe])),

  // GalaxyCore.
  chip('gc0308', {
    ...BYTE_CHIP,
    autoIncrement: true,
    pageSelector: { address: 0xfe, size: 1 },
    ranges: [page(0, 'Page 0'), page(1, 'Page 1')],
  }),
  chip('gc05a2', cci([0x0000, 0x0eff])),
  chip('gc08a3', cci([0x0000, 0x0eff])),
  chip('gc2145', {
    ...BYTE_CHIP,
    autoIncrement: true,
    bankSelector: 0xfe,
    notes: ['The high bits of 0xfe reset the chip.'],
  }),

  // Toshiba and ST.
  chip('et8ek8', { ...cci([0x1200, 0x12ff]), byteOrder: 'little', stopBeforeRead: true }),
  chip(
    'vgxy61',
    {
      ...cci([0x0000, 0x0aff]),
      byteOrder: 'little',
      notes: ['Values that span several registers start with their low byte.'],
    },
    '(?:st-)?vgxy61',
  ),
];
