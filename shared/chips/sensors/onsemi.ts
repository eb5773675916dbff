import type { Entries } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import {
  numbered,
  NUMBERED_WORDS,
  page,
  range,
  READ_SELECTS_PAGE,
  selectorHazard,
  sparse,
  WORDS,
} from '../entry/ranges';
import { wideWords, WORD_CHIP } from '../entry/wire-formats';
import { mt9v011 } from './mt9v011';

const MT9M111_PAGES: number[] = [0, 1, 2];

/** Formerly Aptina and Micron. */
export const ONSEMI_SENSORS: Entries = {
  mt9v011,
  ar0521: () => ({
    i2c: { ...wideWords([0x0000, 0x03fe], [0x3000, 0x3ffe]), autoIncrement: true },
  }),
  mt9m001: () => ({
    id: id(0x00, 2, [0x8411, 0x8421, 0x8431]),
    debug: { ranges: [range(0x00, 0xff, NUMBERED_WORDS)], quirks: ['power'] },
    i2c: WORD_CHIP,
  }),
  mt9m111: () => ({
    id: id(0x000, 2, [0x143a, 0x148c]),
    debug: {
      ranges: MT9M111_PAGES.map((index) => page(index, `Page ${index}`, NUMBERED_WORDS)),
      // The selector appears in every page.
      writeHazards: MT9M111_PAGES.map((index) => selectorHazard(index * 0x100 + 0xf0)),
      quirks: ['paged', 'power'],
      notes: [READ_SELECTS_PAGE],
    },
    i2c: WORD_CHIP,
    paging: {
      selector: { address: 0xf0, size: 2 },
      pages: numbered(...MT9M111_PAGES),
      inAddress: true,
    },
  }),
  mt9m114: () => ({
    id: id(0x0000, 2, 0x2481),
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
  mt9p031: () => ({ id: id(0x00, 2, 0x1801), i2c: WORD_CHIP }),
  mt9t112: () => ({
    id: id(0x0000, 2, [0x2680, 0x2682]),
    debug: {
      ranges: sparse(0xfffe, [[0x0000, 0x3ffe]], WORDS),
      quirks: ['alias', 'power'],
    },
    i2c: {
      ...wideWords([0x0000, 0x3ffe]),
      notes: ['Register 0x0990 shows the firmware variable that 0x098e points at.'],
    },
  }),
  mt9v032: () => ({ id: id(0x00, 2, [0x1311, 0x1313, 0x1324]), i2c: WORD_CHIP }),
  mt9v111: () => ({
    id: id(0x4ff, 2, 0x823a),
    i2c: WORD_CHIP,
    paging: {
      selector: { address: 0x01, size: 2 },
      pages: [
        { page: 1, label: 'Image processor' },
        { page: 4, label: 'Sensor core' },
      ],
      inAddress: true,
    },
  }),
};
