import type { I2cProfile } from './i2c-profile';
import { hazard, range, type Profile } from './profile';

/** The demo board's chips. Its audio chip has none on purpose, to show what happens then. */
export const DEMO_PROFILES: Profile[] = [
  {
    driver: 'demo-bridge',
    kind: 'bridge',
    name: /^demo-bridge$/,
    ranges: [range(0, 0x3fffc, { step: 4, size: 4 })],
    readHazards: [hazard(0x08, 'reading it clears the interrupt flags')],
    quirks: ['align_checked', 'read_effect'],
    notes: ['0x00 is a read-only ID, 0x04 counts its own reads, and 0x0c is write-1-to-clear.'],
  },
  {
    driver: 'demo-sensor',
    kind: 'subdev',
    name: /^demo-sensor \d+-[0-9a-f]{4}$/,
    ranges: [range(0, 0xff)],
    quirks: ['alias', 'fail_errno_in_val'],
    notes: [
      'Switch on Live: 0x04-0x05 count frames, and the brightness at 0x2f follows exposure (0x10-0x11) and gain (0x13).',
    ],
  },
  {
    driver: 'demo-decoder',
    kind: 'subdev',
    name: /^demo-decoder \d+-[0-9a-f]{4}$/,
    ranges: [range(0, 0xff)],
    readHazards: [hazard(0xc0, 'reading it clears the event flags')],
    quirks: ['alias', 'holes', 'read_effect'],
    notes: [
      '0x00 picks the input. Only inputs 0 and 1 have a signal, as the status at 0x88 shows.',
    ],
  },
];

export const DEMO_I2C_PROFILES: I2cProfile[] = [
  {
    driver: 'demo-sensor',
    models: /^demo-sensor$/,
    addressBytes: 1,
    byteOrder: 'big',
    autoIncrement: true,
    ranges: [range(0, 0xff)],
  },
  {
    driver: 'demo-sleeper',
    models: /^demo-sleeper$/,
    addressBytes: 2,
    byteOrder: 'big',
    autoIncrement: true,
    ranges: [range(0, 0xfff), range(0x1000, 0xffff, { onRequest: true })],
    readHazards: [hazard(0x0200, 'reading it drains the statistics FIFO')],
    notes: [
      'Like most new sensors it has no debug callbacks, and is off while nothing streams.',
      '0x0400-0x0fff is a line buffer, where every value keeps changing.',
    ],
  },
];
