import type { Hazard, RegisterRange } from '../../model/address-ranges';
import { chip, type ChipEntry } from '../entry/chip-entry';
import {
  BYTE_MAP,
  DWORDS,
  hazard,
  INDIRECT_PORT,
  MAY_DRAIN_FIFO,
  page,
  PAGE_SELECTOR,
  range,
  READ_SELECTS_PAGE,
  sparse,
} from '../entry/ranges';
import { BYTE_CHIP } from '../entry/wire-formats';
import { SAA7115 } from './saa7115';
import { TVP5150 } from './tvp5150';

/** The infrared receiver of the variants built into a cx23885 or cx23887. */
const CX25840_IR_FIFO: Hazard = hazard(
  0x23c,
  'reading it drains the infrared FIFO, on chips that have one',
  0x23f,
);

const ISL7998X_PAGES: RegisterRange[] = [0, 1, 2, 3, 4, 5].map((index) =>
  page(index, `Page ${index}`),
);

const SAA717X_WIDE = { step: 4, size: 3 } as const;
const SAA717X_TRUNCATED = 'the driver writes only 8 of its 24 bits';

export const ANALOG_DECODERS: ChipEntry[] = [
  SAA7115,
  TVP5150,
  chip('adv7180', {
    i2c: {
      models: 'adv7180(?:cp|st)?|adv7182|adv728[012](?:-m)?|adv7281-ma',
      ...BYTE_CHIP,
      writeHazards: [hazard(0x0e, PAGE_SELECTOR)],
      bankSelector: 0x0e,
    },
  }),
  chip('adv7183', {
    debug: { ranges: BYTE_MAP, quirks: ['fail_errno_in_val', 'write_hidden', 'alias'] },
    i2c: BYTE_CHIP,
  }),
  chip('au8522', {
    debug: {
      // Bits 14 and 15 of the address tell the chip whether to read or write.
      ranges: sparse(0x3fff, [[0x000, 0x7ff]]),
      readHazards: [hazard(0x006, MAY_DRAIN_FIFO)],
      quirks: ['size_unset', 'fail_zero', 'write_hidden', 'alias'],
    },
  }),
  chip('bt819', { i2c: { models: 'bt819|bt81[579]a', ...BYTE_CHIP } }),
  chip('cx18-av', {
    debug: {
      // The card's name, then the chip revision.
      name: /^cx18-\d+ [0-9a-f]{3,}$/,
      ranges: [range(0x000, 0xffc, DWORDS)],
      readHazards: [hazard(0x21c, MAY_DRAIN_FIFO)],
      quirks: ['alias', 'align_checked'],
    },
  }),
  chip('cx25840', {
    debug: {
      ranges: [range(0x000, 0xfff)],
      readHazards: [CX25840_IR_FIFO],
      quirks: ['fail_zero', 'write_hidden', 'alias'],
    },
    i2c: {
      addressBytes: 2,
      byteOrder: 'little',
      autoIncrement: true,
      ranges: [range(0x000, 0xfff)],
      readHazards: [CX25840_IR_FIFO],
    },
  }),
  chip('isl7998x', {
    debug: {
      ranges: ISL7998X_PAGES,
      writeHazards: ISL7998X_PAGES.map(({ last }) => hazard(Number(last), PAGE_SELECTOR)),
      quirks: ['cached', 'holes', 'paged', 'power'],
      notes: [
        READ_SELECTS_PAGE,
        'Page 0xf is left out: it is write-only, and the driver would keep showing the old cached values of pages 1 to 4.',
      ],
    },
  }),
  chip('ml86v7667', {
    debug: { ranges: BYTE_MAP, quirks: ['alias'] },
    i2c: BYTE_CHIP,
  }),
  chip('saa717x', {
    debug: {
      ranges: [
        range(0x000, 0x403),
        range(0x404, 0x4b8, SAA717X_WIDE),
        range(0x4bc, 0x527),
        range(0x528, 0x528, SAA717X_WIDE),
        range(0x52c, 0x5ff),
        range(0x600, 0xffff, { onRequest: true }),
      ],
      writeHazards: [hazard(0x404, SAA717X_TRUNCATED, 0x4b8), hazard(0x528, SAA717X_TRUNCATED)],
      quirks: ['size_wrong', 'fail_zero', 'write_hidden', 'alias'],
    },
  }),
  chip('tvp514x', {
    i2c: {
      models: 'tvp514x|tvp5146(?:m2)?|tvp5147(?:m1)?',
      ...BYTE_CHIP,
      readHazards: [hazard(0xe1, INDIRECT_PORT), hazard(0xe2, MAY_DRAIN_FIFO)],
    },
  }),
  chip('tvp7002', {
    debug: { ranges: BYTE_MAP, quirks: ['alias'] },
    i2c: BYTE_CHIP,
  }),
  chip('tw2804', { i2c: { ...BYTE_CHIP, notes: ['The four channels lie 0x40 apart.'] } }),
  chip('tw9900', { i2c: BYTE_CHIP }),
  chip('tw9910', {
    debug: { ranges: BYTE_MAP, quirks: ['power'] },
    i2c: BYTE_CHIP,
  }),
];
