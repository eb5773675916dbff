import {
  BYTE_MAP,
  DRAINS_FIFO,
  DWORDS,
  NUMBERED_WORDS,
  WORDS,
  i2cChip,
  i2cName,
  page,
  type ChipFacts,
} from './common';
import { hazard, range, type Profile } from './profile';

/** Drivers that pass on the result of an SMBus byte transfer without looking at it. */
const UNCHECKED_SMBUS: ChipFacts = {
  ranges: BYTE_MAP,
  quirks: ['fail_errno_in_val', 'write_hidden', 'alias'],
};

/** Past `last` these drivers make up 0xff without asking the chip. */
function upd640xx(driver: string, last: number): Profile {
  return i2cChip(driver, {
    ranges: [range(0, last)],
    noReadBack: true,
    quirks: ['fail_garbage', 'write_hidden', 'alias'],
    notes: [
      'Reads return status bytes, while writes go to control registers with the same numbers.',
      'Control registers past the last status byte are left out, because reading there gives a made-up value.',
    ],
  });
}

/** Encoders, transmitters, filters, switches, audio and infrared. */
export const OTHER_SUBDEV_PROFILES: Profile[] = [
  i2cChip('adv7511-v4l2', {
    ranges: [page(0, 'Main'), page(1, 'CEC')],
    quirks: ['fail_errno_in_val', 'val_untouched', 'write_hidden', 'write_dropped', 'paged'],
    notes: ['Where CEC is not set up, its page cannot be read and writes to it are ignored.'],
  }),
  i2cChip('ak881x', { ranges: [range(0x00, 0x26)], quirks: [] }),
  i2cChip('cs3308', UNCHECKED_SMBUS),
  i2cChip('cs5345', { ...UNCHECKED_SMBUS, ranges: [range(0x00, 0x1f)] }),
  {
    driver: 'cx23888-ir',
    kind: 'subdev',
    name: /^cx23885\[\d+\]\/888-ir$/,
    ranges: [range(0x00, 0x44, DWORDS)],
    readHazards: [hazard(0x40, DRAINS_FIFO)],
    quirks: ['align_checked', 'read_effect'],
    notes: ['The bridge shows the same registers from 0x170000.'],
  },
  {
    driver: 'gs1662',
    kind: 'subdev',
    name: /^gs1662 \S+$/,
    ranges: [range(0x000, 0xfff, NUMBERED_WORDS)],
    quirks: ['alias'],
    notes: ['SPI has no acknowledgement, so reads succeed even if the chip is absent.'],
  },
  i2cChip('m52790', {
    ranges: [range(0, 0, NUMBERED_WORDS)],
    quirks: ['size_wrong', 'cached', 'write_hidden'],
    notes: ['The chip is never read: the value is what the driver last tried to write.'],
  }),
  i2cChip('saa7127', UNCHECKED_SMBUS),
  i2cChip('tc358746', {
    ranges: [range(0x000, 0x0fe, WORDS), range(0x100, 0x518, DWORDS)],
    quirks: ['size_varies', 'val_untouched', 'write_hidden', 'write_dropped', 'alias'],
    notes: [
      'While the chip is idle, reads give no value and writes are ignored. Start streaming first.',
    ],
  }),
  i2cChip('ths7303', UNCHECKED_SMBUS, i2cName('ths73x3')),
  i2cChip('ths8200', UNCHECKED_SMBUS),
  upd640xx('upd64031a', 1),
  upd640xx('upd64083', 6),
];
