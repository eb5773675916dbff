import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, READ_ONLY, word } from '../entry/named-registers';
import { NUMBERED_WORDS, range } from '../entry/ranges';
import { WORD_CHIP } from '../entry/wire-formats';

function registers(): MapRegister[] {
  return [
    word(0x00, 'CHIP_VERSION', 'Reads 0x8232, or 0x8243 on revision B', READ_ONLY),
    word(0x01, 'ROW_START', 'First row of the window'),
    word(0x02, 'COLUMN_START', 'First column of the window'),
    word(0x03, 'HEIGHT', 'Height of the window'),
    word(0x04, 'WIDTH', 'Width of the window'),
    word(0x05, 'HBLANK', 'Blanking after each row'),
    word(0x06, 'VBLANK', 'Blank rows after each frame'),
    word(0x07, 'OUTPUT_CONTROL', 'Switches the output', {
      fields: [bit(1, 'CHIP_ENABLE', 'The sensor runs')],
    }),
    word(0x09, 'EXPOSURE', 'Shutter width'),
    word(0x0a, 'CLOCK_SPEED', 'Slows the pixel clock: row time grows with this value plus 2'),
    word(0x0b, 'RESTART', 'Restarts the frame'),
    word(0x0c, 'SHUTTER_DELAY', 'Delay of the shutter'),
    word(0x0d, 'RESET', 'Soft reset', { fields: [bit(0, 'RESET', 'Set, then clear, to reset')] }),
    word(0x1e, 'DIGITAL_ZOOM', 'Zoom; the driver leaves it at 0'),
    word(0x20, 'READ_MODE', 'Order of read-out', {
      fields: [bit(15, 'VFLIP', 'Upside down'), bit(14, 'HFLIP', 'Mirrored')],
    }),
    word(0x2b, 'GREEN_1_GAIN', 'Gain of the first green'),
    word(0x2c, 'BLUE_GAIN', 'Gain of blue'),
    word(0x2d, 'RED_GAIN', 'Gain of red'),
    word(0x2e, 'GREEN_2_GAIN', 'Gain of the second green'),
    word(0x35, 'GLOBAL_GAIN', 'Gain of all colours'),
    word(0xf1, 'CHIP_ENABLE', 'Switches the chip on'),
  ];
}

export function mt9v011(): Facts {
  return {
    id: id(0x00, 2, [0x8232, 0x8243]),
    debug: {
      ranges: [range(0x00, 0xff, NUMBERED_WORDS)],
      quirks: ['fail_garbage', 'write_hidden', 'alias'],
      notes: ['Every read waits 10 ms, so a full dump takes a few seconds.'],
    },
    i2c: { ...WORD_CHIP, stopBeforeRead: true },
    registers,
  };
}
