import { i2cName, type DebugFacts, type Entries, type Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import {
  BYTE_MAP,
  DRAINS_FIFO,
  DWORDS,
  hazard,
  NUMBERED_WORDS,
  page,
  range,
} from '../entry/ranges';

/** Drivers that pass on the result of an SMBus byte transfer without looking at it. */
const UNCHECKED_SMBUS: DebugFacts = {
  ranges: BYTE_MAP,
  quirks: ['fail_errno_in_val', 'write_hidden', 'alias'],
};

/** Past `last` these drivers make up 0xff without asking the chip. */
function upd640xx(last: number): Facts {
  return {
    debug: {
      ranges: [range(0, last)],
      noReadBack: true,
      quirks: ['fail_garbage', 'write_hidden', 'alias'],
      notes: [
        'Reads return status bytes, while writes go to control registers with the same numbers.',
        'Control registers past the last status byte are left out, because reading there gives a made-up value.',
      ],
    },
  };
}

/** Encoders, transmitters, filters, switches, audio and infrared. */
export const OUTPUTS_AND_AUDIO: Entries = {
  'adv7511-v4l2': () => ({
    id: id(0xf5, 2, 0x7511),
    debug: {
      ranges: [page(0, 'Main'), page(1, 'CEC')],
      quirks: ['fail_errno_in_val', 'val_untouched', 'write_hidden', 'write_dropped', 'paged'],
      notes: ['Where CEC is not set up, its page cannot be read and writes to it are ignored.'],
    },
  }),
  ak881x: () => ({
    id: id(0x25, 1, [0x13, 0x14]),
    debug: { ranges: [range(0x00, 0x26)], quirks: [] },
  }),
  cs3308: () => ({ id: id(0x1c, 1, 0xe0, { mask: 0xf0 }), debug: UNCHECKED_SMBUS }),
  cs5345: () => ({ debug: { ...UNCHECKED_SMBUS, ranges: [range(0x00, 0x1f)] } }),
  'cx23888-ir': () => ({
    debug: {
      name: /^cx23885\[\d+\]\/888-ir$/,
      ranges: [range(0x00, 0x44, DWORDS)],
      readHazards: [hazard(0x40, DRAINS_FIFO)],
      quirks: ['align_checked', 'read_effect'],
      notes: ['The bridge shows the same registers from 0x170000.'],
    },
  }),
  gs1662: () => ({
    debug: {
      name: /^gs1662 \S+$/,
      ranges: [range(0x000, 0xfff, NUMBERED_WORDS)],
      quirks: ['alias'],
      notes: ['SPI has no acknowledgement, so reads succeed even if the chip is absent.'],
    },
  }),
  m52790: () => ({
    debug: {
      ranges: [range(0, 0, NUMBERED_WORDS)],
      quirks: ['size_wrong', 'cached', 'write_hidden'],
      notes: ['The chip is never read: the value is what the driver last tried to write.'],
    },
  }),
  saa7127: () => ({ debug: UNCHECKED_SMBUS }),
  ths7303: () => ({ debug: { name: i2cName('ths73x3'), ...UNCHECKED_SMBUS } }),
  ths8200: () => ({ debug: UNCHECKED_SMBUS }),
  upd64031a: () => upd640xx(1),
  upd64083: () => upd640xx(6),
};
