import type { RegisterRange } from '../../model/address-ranges';
import { chip, i2cName, type ChipEntry, type I2cFacts } from '../entry/chip-entry';
import { DWORDS, hazard, page, range, WORDS } from '../entry/ranges';
import { BYTE_CHIP, cci } from '../entry/wire-formats';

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

const TC358743_RANGES: RegisterRange[] = [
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
const TC358743_HDCP: number[] = [0x8560, 0x8563, 0x8564, 0x85d1, 0x8840];

const IO_MAP_ONLY: I2cFacts = {
  ...BYTE_CHIP,
  notes: ['This is the IO map. The other maps answer at I2C addresses of their own.'],
};

/** HDMI receivers and CSI-2 bridges. */
export const HDMI_AND_CSI_CHIPS: ChipEntry[] = [
  // Unlike most, this driver names the sub-device after the model.
  chip('adv7604', {
    debug: [
      { ranges: ADV7604_PAGES, quirks: ['paged', 'holes'] },
      {
        name: i2cName('adv761[012]'),
        ranges: ADV7604_PAGES.filter((_, index) => ADV761X_PAGE_NUMBERS.includes(index)),
        quirks: ['paged', 'holes'],
      },
    ],
    i2c: { models: 'adv7604|adv761[012]', ...IO_MAP_ONLY },
  }),
  chip('adv7842', {
    debug: {
      ranges: ADV7842_PAGES,
      quirks: ['fail_errno_in_val', 'val_untouched', 'write_hidden', 'write_dropped', 'paged'],
    },
    i2c: IO_MAP_ONLY,
  }),
  chip('st-mipid02', { i2c: { ...cci([0x00, 0x1f]), autoIncrement: false } }),
  chip('tc358743', {
    debug: {
      ranges: TC358743_RANGES,
      writeHazards: TC358743_HDCP.map((address) =>
        hazard(address, 'the driver ignores writes to HDCP registers'),
      ),
      quirks: ['size_varies', 'fail_zero', 'write_hidden', 'write_dropped'],
    },
    i2c: {
      addressBytes: 2,
      byteOrder: 'little',
      autoIncrement: true,
      ranges: TC358743_RANGES,
      writeHazards: TC358743_HDCP.map((address) =>
        hazard(address, 'it controls HDCP, which the driver keeps out of reach of debug writes'),
      ),
    },
  }),
  chip('tc358746', {
    debug: {
      ranges: [range(0x000, 0x0fe, WORDS), range(0x100, 0x518, DWORDS)],
      quirks: ['size_varies', 'val_untouched', 'write_hidden', 'write_dropped', 'alias'],
      notes: [
        'While the chip is idle, reads give no value and writes are ignored. Start streaming first.',
      ],
    },
    i2c: {
      addressBytes: 2,
      byteOrder: 'big',
      autoIncrement: false,
      ranges: [range(0x00, 0xfe, WORDS)],
      notes: [
        'The 32-bit registers from 0x100 up are left out: they travel low half first, but each half high byte first.',
      ],
    },
  }),
];
