import { DRAINS_FIFO, MAY_DRAIN_FIFO, PAGE_SELECTOR, WORDS } from './common';
import { CX25840_IR_FIFO, TC358743_HDCP, TC358743_RANGES } from './decoders';
import { BYTE_CHIP, cci, chip, type I2cFacts } from './i2c-common';
import type { I2cProfile } from './i2c-profile';
import { hazard, range, type Hazard } from './profile';

const CLEARS = 'reading it clears status that the driver relies on';
/** For error and interrupt status whose driver does not show how it is cleared. */
const MAY_CLEAR = 'it counts or latches events, so reading it may clear it';
const INDIRECT_PORT = 'it is an indirect data port, so reading it may advance the address';

const IO_MAP_ONLY: I2cFacts = {
  ...BYTE_CHIP,
  notes: ['This is the IO map. The other maps answer at I2C addresses of their own.'],
};

const GMSL_COUNTERS =
  'Error counters and flags may clear when read. The driver does not show which do.';

const FPD_LINK_DATA: Hazard = hazard(0xb2, INDIRECT_PORT);
const FPD_LINK_PAGE: Hazard = hazard(0xb0, PAGE_SELECTOR);

export const I2C_OTHER_PROFILES: I2cProfile[] = [
  // Analog video decoders.
  chip(
    'adv7180',
    { ...BYTE_CHIP, writeHazards: [hazard(0x0e, PAGE_SELECTOR)], bankSelector: 0x0e },
    'adv7180(?:cp|st)?|adv7182|adv728[012](?:-m)?|adv7281-ma',
  ),
  chip('adv7183', BYTE_CHIP),
  chip('bt819', BYTE_CHIP, 'bt819|bt81[579]a'),
  chip('cx25840', {
    addressBytes: 2,
    byteOrder: 'little',
    autoIncrement: true,
    ranges: [range(0x000, 0xfff)],
    readHazards: [CX25840_IR_FIFO],
  }),
  chip('ml86v7667', BYTE_CHIP),
  // The driver renames the client after the model it detects.
  chip('saa7115', BYTE_CHIP, 'saa711[13458]|saa7111a|saa7115_auto|gm7113c|cjc7113'),
  chip(
    'tvp514x',
    { ...BYTE_CHIP, readHazards: [hazard(0xe1, INDIRECT_PORT), hazard(0xe2, MAY_DRAIN_FIFO)] },
    'tvp514x|tvp5146(?:m2)?|tvp5147(?:m1)?',
  ),
  // No bursts: the register cache splits the driver's one bulk read into single ones.
  chip('tvp5150', {
    ...BYTE_CHIP,
    readHazards: [hazard(0xb0, DRAINS_FIFO), hazard(0xc3, INDIRECT_PORT)],
  }),
  chip('tvp7002', BYTE_CHIP),
  chip('tw2804', { ...BYTE_CHIP, notes: ['The four channels lie 0x40 apart.'] }),
  chip('tw9900', BYTE_CHIP),
  chip('tw9910', BYTE_CHIP),

  // HDMI receivers and CSI-2 bridges.
  chip('adv7604', IO_MAP_ONLY, 'adv7604|adv761[012]'),
  chip('adv7842', IO_MAP_ONLY),
  chip('st-mipid02', { ...cci([0x00, 0x1f]), autoIncrement: false }),
  chip('tc358743', {
    addressBytes: 2,
    byteOrder: 'little',
    autoIncrement: true,
    ranges: TC358743_RANGES,
    writeHazards: TC358743_HDCP.map((address) =>
      hazard(address, 'it controls HDCP, which the driver keeps out of reach of debug writes'),
    ),
  }),
  chip('tc358746', {
    addressBytes: 2,
    byteOrder: 'big',
    autoIncrement: false,
    ranges: [range(0x00, 0xfe, WORDS)],
    notes: [
      'The 32-bit registers from 0x100 up are left out: they travel low half first, but each half high byte first.',
    ],
  }),

  // Serialisers and deserialisers.
  chip('ds90ub913', BYTE_CHIP, 'ds90ub913a(?:-q1)?'),
  chip(
    'ds90ub953',
    {
      ...BYTE_CHIP,
      readHazards: [
        hazard(0x54, MAY_CLEAR, 0x56),
        hazard(0x5c, MAY_CLEAR, 0x60),
        hazard(0x64, MAY_CLEAR),
        FPD_LINK_DATA,
      ],
      writeHazards: [FPD_LINK_PAGE],
    },
    'ds90ub9(?:53|71)(?:-q1)?',
  ),
  chip(
    'ds90ub960',
    {
      ...BYTE_CHIP,
      autoIncrement: true,
      readHazards: [
        hazard(0x22, MAY_CLEAR),
        hazard(0x24, MAY_CLEAR),
        hazard(0x37, CLEARS),
        hazard(0x47, CLEARS),
        hazard(0x4d, CLEARS, 0x4e),
        hazard(0x55, CLEARS, 0x56),
        hazard(0x57, MAY_CLEAR),
        hazard(0x73, MAY_CLEAR, 0x76),
        hazard(0x7a, CLEARS, 0x7b),
        hazard(0x90, MAY_CLEAR, 0x9f),
        FPD_LINK_DATA,
        hazard(0xb9, MAY_CLEAR),
        hazard(0xda, MAY_CLEAR, 0xdc),
        hazard(0xde, MAY_CLEAR, 0xdf),
      ],
      writeHazards: [hazard(0x32, PAGE_SELECTOR), hazard(0x4c, PAGE_SELECTOR), FPD_LINK_PAGE],
      notes: [
        'Registers that exist once for each port show the port that the driver last selected: with 0x4c for receivers, with 0x32 for transmitters.',
      ],
    },
    'ds90ub9(?:60|702)(?:-q1)?',
  ),
  // The I2C client of an RDACM camera module is its serialiser.
  chip('max9271', { ...BYTE_CHIP, notes: [GMSL_COUNTERS] }, 'max9271|rdacm2[01]'),
  chip('max9286', { ...BYTE_CHIP, notes: [GMSL_COUNTERS] }),
  chip('max96714', { ...cci([0x0000, 0x04ff]), notes: [GMSL_COUNTERS] }, 'max96714f?'),
  chip('max96717', { ...cci([0x0000, 0x05ff]), notes: [GMSL_COUNTERS] }, 'max96717f?'),
];
