import { chip, type ChipEntry } from '../entry/chip-entry';
import {
  hazard,
  NUMBERED_WORDS,
  page,
  PAGE_SELECTOR,
  range,
  READ_SELECTS_PAGE,
  sparse,
  WORDS,
} from '../entry/ranges';
import { wideWords, WORD_CHIP } from '../entry/wire-formats';
import { MT9V011 } from './mt9v011';

const MT9M111_PAGES: number[] = [0, 1, 2];

/** Formerly Aptina and Micron. */
export const ONSEMI_SENSORS: ChipEntry[] = [
  MT9V011,
  chip('ar0521', {
    i2c: { ...wideWords([0x0000, 0x03fe], [0x3000, 0x3ffe]), autoIncrement: true },
  }),
  chip('mt9m001', {
    debug: { ranges: [range(0x00, 0xff, NUMBERED_WORDS)], quirks: ['power'] },
    i2c: WORD_CHIP,
  }),
  chip('mt9m111', {
    debug: {
      ranges: MT9M111_PAGES.map((index) => page(index, `Page ${index}`, NUMBERED_WORDS)),
      // The selector appears in every page.
      writeHazards: MT9M111_PAGES.map((index) => hazard(index * 0x100 + 0xf0, PAGE_SELECTOR)),
      quirks: ['paged', 'power'],
      notes: [READ_SELECTS_PAGE],
    },
    i2c: {
      ...WORD_CHIP,
      pageSelector: { address: 0xf0, size: 2 },
      ranges: MT9M111_PAGES.map((index) => page(index, `Page ${index}`, NUMBERED_WORDS)),
    },
  }),
  chip('mt9m114', {
    i2c: {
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
    },
  }),
  chip('mt9p031', { i2c: { models: 'mt9p006|mt9p031m?', ...WORD_CHIP } }),
  chip('mt9t112', {
    debug: {
      ranges: sparse(0xfffe, [[0x0000, 0x3ffe]], WORDS),
      quirks: ['alias', 'power'],
    },
    i2c: {
      ...wideWords([0x0000, 0x3ffe]),
      notes: ['Register 0x0990 shows the firmware variable that 0x098e points at.'],
    },
  }),
  chip('mt9v032', { i2c: { models: 'mt9v0[23][24]m?', ...WORD_CHIP } }),
  chip('mt9v111', {
    i2c: {
      ...WORD_CHIP,
      pageSelector: { address: 0x01, size: 2 },
      ranges: [page(1, 'Image processor', NUMBERED_WORDS), page(4, 'Sensor core', NUMBERED_WORDS)],
    },
  }),
];
