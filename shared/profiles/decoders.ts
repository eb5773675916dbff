import {
  BYTE_MAP,
  DRAINS_FIFO,
  DWORDS,
  MAY_DRAIN_FIFO,
  PAGE_SELECTOR,
  WORDS,
  i2cChip,
  i2cName,
  page,
  sparse,
} from './common';
import { hazard, range, type Hazard, type Profile, type RegisterRange } from './profile';

const ADV7604_PAGES: RegisterRange[] = [
  'IO',
  'AVLink',
  'CEC',
  'InfoFrame',
  'ESDP',
  'DPP',
  'AFE',
  'Repeater',
  'EDID',
  'HDMI',
  'Test',
  'CP',
  'VDP',
].map((label, index) => page(index, label));
const ADV761X_PAGE_NUMBERS: number[] = [0x0, 0x2, 0x3, 0x6, 0x7, 0x8, 0x9, 0xb];

const ADV7842_PAGES: RegisterRange[] = [
  'IO',
  'AVLink',
  'CEC',
  'InfoFrame',
  'SDP IO',
  'SDP',
  'AFE',
  'Repeater',
  'EDID',
  'HDMI',
  'CP',
  'VDP',
].map((label, index) => page(index, label));

/** The infrared receiver of the variants built into a cx23885 or cx23887. */
export const CX25840_IR_FIFO: Hazard = hazard(
  0x23c,
  'reading it drains the infrared FIFO, on chips that have one',
  0x23f,
);

const ISL7998X_PAGES: RegisterRange[] = [0, 1, 2, 3, 4, 5].map((index) =>
  page(index, `Page ${index}`),
);

const SAA717X_WIDE = { step: 4, size: 3 } as const;
const SAA717X_TRUNCATED = 'the driver writes only 8 of its 24 bits';

export const TC358743_RANGES: RegisterRange[] = [
  range(0x0000, 0x00fe, { ...WORDS, label: 'Global' }),
  range(0x0100, 0x05fc, { ...DWORDS, label: 'CSI-2' }),
  range(0x0600, 0x06fc, { ...DWORDS, label: 'CEC' }),
  range(0x0700, 0x84fe, { ...WORDS, label: 'Reserved', onRequest: true }),
  range(0x8500, 0x89ff, { label: 'HDMI' }),
  range(0x8a00, 0x8bff, { label: 'Reserved', onRequest: true }),
  range(0x8c00, 0x8fff, { label: 'EDID' }),
  range(0x9000, 0x92ff, { label: 'Gamut data' }),
  range(0x9300, 0xffff, { label: 'Reserved', onRequest: true }),
];
export const TC358743_HDCP: number[] = [0x8560, 0x8563, 0x8564, 0x85d1, 0x8840];

/** Analog video decoders and HDMI receivers. */
export const DECODER_PROFILES: Profile[] = [
  i2cChip('adv7183', { ranges: BYTE_MAP, quirks: ['fail_errno_in_val', 'write_hidden', 'alias'] }),
  i2cChip('adv7604', { ranges: ADV7604_PAGES, quirks: ['paged', 'holes'] }),
  // Unlike most, this driver names the sub-device after the model.
  i2cChip(
    'adv7604',
    {
      ranges: ADV7604_PAGES.filter((_, index) => ADV761X_PAGE_NUMBERS.includes(index)),
      quirks: ['paged', 'holes'],
    },
    i2cName('adv761[012]'),
  ),
  i2cChip('adv7842', {
    ranges: ADV7842_PAGES,
    quirks: ['fail_errno_in_val', 'val_untouched', 'write_hidden', 'write_dropped', 'paged'],
  }),
  i2cChip('au8522', {
    // Bits 14 and 15 of the address tell the chip whether to read or write.
    ranges: sparse(0x3fff, [[0x000, 0x7ff]]),
    readHazards: [hazard(0x006, MAY_DRAIN_FIFO)],
    quirks: ['size_unset', 'fail_zero', 'write_hidden', 'alias'],
  }),
  {
    driver: 'cx18-av',
    kind: 'subdev',
    // The card's name, then the chip revision.
    name: /^cx18-\d+ [0-9a-f]{3,}$/,
    ranges: [range(0x000, 0xffc, DWORDS)],
    readHazards: [hazard(0x21c, MAY_DRAIN_FIFO)],
    quirks: ['alias', 'align_checked'],
  },
  i2cChip('cx25840', {
    ranges: [range(0x000, 0xfff)],
    readHazards: [CX25840_IR_FIFO],
    quirks: ['fail_zero', 'write_hidden', 'alias'],
  }),
  i2cChip('isl7998x', {
    ranges: ISL7998X_PAGES,
    writeHazards: ISL7998X_PAGES.map(({ last }) => hazard(Number(last), PAGE_SELECTOR)),
    quirks: ['cached', 'holes', 'paged', 'power'],
    notes: [
      'Reading from another page writes the page selector.',
      'Page 0xf is left out: it is write-only, and the driver would keep showing the old cached values of pages 1 to 4.',
    ],
  }),
  i2cChip('ml86v7667', { ranges: BYTE_MAP, quirks: ['alias'] }),
  i2cChip('saa7115', {
    ranges: BYTE_MAP,
    quirks: ['fail_errno_in_val', 'write_hidden', 'alias'],
    notes: ['Every saa711x model goes by this name.'],
  }),
  i2cChip('saa717x', {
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
  }),
  i2cChip('tc358743', {
    ranges: TC358743_RANGES,
    writeHazards: TC358743_HDCP.map((address) =>
      hazard(address, 'the driver ignores writes to HDCP registers'),
    ),
    quirks: ['size_varies', 'fail_zero', 'write_hidden', 'write_dropped'],
  }),
  i2cChip('tvp5150', {
    ranges: BYTE_MAP,
    readHazards: [hazard(0xb0, DRAINS_FIFO)],
    quirks: ['cached', 'holes', 'alias', 'read_effect'],
    notes: [
      'Only 0x84-0x8c, 0xb0, 0xc0, 0xc6 and 0xc7 are fetched from the chip every time.',
      'A write that failed still reads back, because the cache takes it first.',
    ],
  }),
  i2cChip('tvp7002', { ranges: BYTE_MAP, quirks: ['alias'] }),
  i2cChip('tw9910', { ranges: BYTE_MAP, quirks: ['power'] }),
];
