import type { Hazard } from '../../model/address-ranges';
import type { Entries, Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import {
  BYTE_MAP,
  DWORDS,
  hazard,
  INDIRECT_PORT,
  MAY_DRAIN_FIFO,
  numbered,
  page,
  range,
  READ_SELECTS_PAGE,
  selectorHazard,
  sparse,
} from '../entry/ranges';
import { BYTE_CHIP } from '../entry/wire-formats';
import { saa7115 } from './saa7115';
import { tvp5150 } from './tvp5150';

/** The infrared receiver of the variants built into a cx23885 or cx23887. */
const CX25840_IR_FIFO: Hazard = hazard(
  0x23c,
  'reading it drains the infrared FIFO, on chips that have one',
  0x23f,
);

const ISL7998X_PAGES: number[] = [0, 1, 2, 3, 4, 5];

const SAA717X_WIDE = { step: 4, size: 3 } as const;
const SAA717X_TRUNCATED = 'the driver writes only 8 of its 24 bits';

function saa717x(): Facts {
  const ranges = [
    range(0x000, 0x403),
    range(0x404, 0x4b8, SAA717X_WIDE),
    range(0x4bc, 0x527),
    range(0x528, 0x528, SAA717X_WIDE),
    range(0x52c, 0x5ff),
    range(0x600, 0xffff, { onRequest: true }),
  ];
  return {
    id: id(0x5a0, 1, [0xc2, 0x32, 0xf2, 0x6c]),
    debug: {
      ranges,
      writeHazards: [hazard(0x404, SAA717X_TRUNCATED, 0x4b8), hazard(0x528, SAA717X_TRUNCATED)],
      quirks: ['size_wrong', 'fail_zero', 'write_hidden', 'alias'],
    },
    i2c: { addressBytes: 2, byteOrder: 'little', autoIncrement: false, ranges },
  };
}

export const ANALOG_DECODERS: Entries = {
  saa7115,
  tvp5150,
  adv7180: () => ({
    i2c: {
      ...BYTE_CHIP,
      writeHazards: [selectorHazard(0x0e)],
    },
    paging: {
      selector: { address: 0x0e, size: 1, mask: 0xe0 },
      pages: [
        { page: 0x00, label: 'User' },
        { page: 0x20, label: 'Interrupt' },
        { page: 0x40, label: 'User 2' },
        { page: 0x80, label: 'Tuning' },
      ],
      lastPage: 0xe0,
    },
  }),
  adv7183: () => ({
    debug: { ranges: BYTE_MAP, quirks: ['fail_errno_in_val', 'write_hidden', 'alias'] },
    i2c: BYTE_CHIP,
  }),
  au8522: () => ({
    debug: {
      // Bits 14 and 15 of the address tell the chip whether to read or write.
      ranges: sparse(0x3fff, [[0x000, 0x7ff]]),
      readHazards: [hazard(0x006, MAY_DRAIN_FIFO)],
      quirks: ['size_unset', 'fail_zero', 'write_hidden', 'alias'],
    },
  }),
  bt819: () => ({ id: id(0x17, 1, [0x70, 0x60, 0x20], { mask: 0xf0 }), i2c: BYTE_CHIP }),
  'cx18-av': () => ({
    debug: {
      // The card's name, then the chip revision.
      name: /^cx18-\d+ [0-9a-f]{3,}$/,
      ranges: [range(0x000, 0xffc, DWORDS)],
      readHazards: [hazard(0x21c, MAY_DRAIN_FIFO)],
      quirks: ['alias', 'align_checked'],
    },
  }),
  cx25840: () => ({
    id: id(0x100, 2, [0x8300, 0x8400, 0x5a00, 0x0000], { byteOrder: 'little', mask: 0xff00 }),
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
  isl7998x: () => ({
    debug: {
      ranges: ISL7998X_PAGES.map((index) => page(index, `Page ${index}`)),
      writeHazards: ISL7998X_PAGES.map((index) => selectorHazard(index * 0x100 + 0xff)),
      quirks: ['cached', 'holes', 'paged', 'power'],
      notes: [
        READ_SELECTS_PAGE,
        'Page 0xf is left out: it is write-only, and the driver would keep showing the old cached values of pages 1 to 4.',
      ],
    },
    i2c: {
      ...BYTE_CHIP,
      readHazards: [hazard(0xf00, 'it is on the page that writes to all four decoders', 0xfff)],
    },
    paging: {
      lastPage: 0xf,
      selector: { address: 0xff, size: 1, mask: 0x0f },
      pages: numbered(...ISL7998X_PAGES),
      inAddress: true,
    },
  }),
  ml86v7667: () => ({
    debug: { ranges: BYTE_MAP, quirks: ['alias'] },
    i2c: BYTE_CHIP,
  }),
  saa717x,
  tvp514x: () => ({
    id: id(0x80, 2, [0x5146, 0x5147]),
    i2c: {
      ...BYTE_CHIP,
      readHazards: [hazard(0xe1, INDIRECT_PORT), hazard(0xe2, MAY_DRAIN_FIFO)],
    },
  }),
  tvp7002: () => ({
    id: id(0x00, 1, 0x02),
    debug: { ranges: BYTE_MAP, quirks: ['alias'] },
    i2c: BYTE_CHIP,
  }),
  tw2804: () => ({ i2c: { ...BYTE_CHIP, notes: ['The four channels lie 0x40 apart.'] } }),
  tw9900: () => ({ id: id(0x00, 1, 0x00), i2c: BYTE_CHIP }),
  tw9903: () => ({ i2c: BYTE_CHIP }),
  tw9906: () => ({ i2c: BYTE_CHIP }),
  vpx3220: () => ({
    id: id(0x00, 1, 0xec, { caveat: 'It names the maker, not the model.' }),
    i2c: { ...BYTE_CHIP, readHazards: [hazard(0x28, INDIRECT_PORT)] },
  }),
  tw9910: () => ({
    id: id(0x00, 1, 0x58, { mask: 0xf8 }),
    debug: { ranges: BYTE_MAP, quirks: ['power'] },
    i2c: BYTE_CHIP,
  }),
};
