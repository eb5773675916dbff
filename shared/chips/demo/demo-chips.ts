import type { MapRegister } from '../../model/map/map';
import type { Entries } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { hazard, range } from '../entry/ranges';

const DWORD = { size: 4 } as const;

const bridgeRegisters = (): MapRegister[] => [
  register(0x00, 'CHIP_ID', 'Identifies the bridge', {
    ...DWORD,
    ...READ_ONLY,
    reset: 0xde30b01dn,
  }),
  register(0x04, 'READ_COUNT', 'Counts its own reads', DWORD),
  register(0x08, 'IRQ_FLAGS', 'Interrupts since the last read', {
    ...DWORD,
    readEffect: 'reading it clears the interrupt flags',
    fields: [
      bit(7, 'I2C_DONE', 'A bus transfer ended'),
      bit(5, 'DMA_DONE', 'A buffer was filled'),
      bit(2, 'FRAME_END', 'A frame ended'),
      bit(0, 'FRAME_START', 'A frame began'),
    ],
  }),
  register(0x0c, 'ERRORS', 'Errors seen; write 1 to clear one', {
    ...DWORD,
    write1Clears: true,
    fields: [
      bit(3, 'SYNC_LOST', 'The input lost its sync'),
      bit(2, 'CRC', 'A packet was damaged'),
      bit(1, 'UNDERFLOW', 'The FIFO ran empty'),
      bit(0, 'OVERFLOW', 'The FIFO ran over'),
    ],
  }),
  register(0x10, 'GPIO', 'Output pins', {
    ...DWORD,
    fields: [bit(0, 'SENSOR_RESET', 'Holds the sensor in reset, so that it stops answering')],
  }),
  register(0x14, 'TIMER', 'Free-running count of microseconds', { ...DWORD, ...READ_ONLY }),
  register(0x18, 'FRAME_SIZE', 'Size of the captured picture', {
    ...DWORD,
    fields: [bits(31, 16, 'HEIGHT', 'In lines'), bits(15, 0, 'WIDTH', 'In pixels')],
  }),
  register(0x1c, 'STRIDE', 'Bytes from one line to the next', DWORD),
];

const sensorRegisters = (): MapRegister[] => [
  word(0x00, 'CHIP_ID', 'Identifies the sensor', { ...READ_ONLY, reset: 0xde30n }),
  register(0x03, 'CONTROL', 'Starts and stops the sensor', {
    reset: 0x01n,
    fields: [bit(0, 'STREAM', 'Frames are produced and counted')],
  }),
  word(0x04, 'FRAME_COUNT', 'Frames so far, 30 a second', READ_ONLY),
  word(0x10, 'EXPOSURE', 'Exposure time in lines', { reset: 0x0100n }),
  register(0x12, 'MODE', 'Reset and output format', {
    reset: 0x04n,
    fields: [
      bit(7, 'RESET', 'Restores every default, then clears itself'),
      bits(2, 0, 'FORMAT', 'Output format', { 0: 'YUV', 1: 'RAW', 4: 'RGB' }),
    ],
  }),
  register(0x13, 'GAIN', 'Gain of all colours; 0x10 is unity', { reset: 0x10n }),
  register(0x14, 'RED_GAIN', 'Gain of red; 0x40 is unity', { reset: 0x48n }),
  register(0x15, 'GREEN_GAIN', 'Gain of green; 0x40 is unity', { reset: 0x40n }),
  register(0x16, 'BLUE_GAIN', 'Gain of blue; 0x40 is unity', { reset: 0x52n }),
  word(0x20, 'WIDTH', 'Picture width in pixels', { reset: 640n }),
  word(0x22, 'HEIGHT', 'Picture height in lines', { reset: 480n }),
  word(0x28, 'LINE_LENGTH', 'Pixels in a line, with blanking', { reset: 800n }),
  word(0x2a, 'FRAME_LENGTH', 'Lines in a frame, with blanking', { reset: 525n }),
  register(0x2c, 'RED_LEVEL', 'Measured mean of red', READ_ONLY),
  register(0x2d, 'GREEN_LEVEL', 'Measured mean of green', READ_ONLY),
  register(0x2e, 'BLUE_LEVEL', 'Measured mean of blue', READ_ONLY),
  register(0x2f, 'BRIGHTNESS', 'Measured mean of the whole picture', READ_ONLY),
  register(0x30, 'TEMPERATURE', 'In degrees Celsius', READ_ONLY),
];

const decoderRegisters = (): MapRegister[] => [
  register(0x00, 'INPUT', 'Picks the video input', {
    fields: [
      bits(1, 0, 'SOURCE', 'Only the first two have a signal', {
        0: 'COMPOSITE_1',
        1: 'COMPOSITE_2',
        2: 'S_VIDEO',
        3: 'TUNER',
      }),
    ],
  }),
  register(0x09, 'BRIGHTNESS', 'Picture brightness', { reset: 0x80n }),
  register(0x0a, 'SATURATION', 'Colour saturation', { reset: 0x80n }),
  register(0x0b, 'HUE', 'Colour hue', { reset: 0x00n }),
  register(0x0c, 'CONTRAST', 'Picture contrast', { reset: 0x80n }),
  word(0x80, 'CHIP_ID', 'Identifies the decoder', { ...READ_ONLY, reset: 0xdec0n }),
  word(0x84, 'LINE_COUNT', 'The line being received, 0 to 624', READ_ONLY),
  register(0x88, 'STATUS', 'What the decoder is locked to', {
    ...READ_ONLY,
    fields: [
      bit(3, 'COLOUR_LOCK', 'Locked to the colour carrier'),
      bit(2, 'VSYNC_LOCK', 'Locked to the vertical sync'),
      bit(1, 'HSYNC_LOCK', 'Locked to the horizontal sync'),
    ],
  }),
  register(0xc0, 'EVENTS', 'Changes since the last read', {
    readEffect: 'reading it clears the event flags',
    fields: [bit(1, 'SIGNAL_LOST', 'The signal went'), bit(0, 'SIGNAL_FOUND', 'A signal came')],
  }),
];

const sleeperRegisters = (): MapRegister[] => [
  word(0x0000, 'CHIP_ID', 'Identifies the sensor', { ...READ_ONLY, reset: 0x0d19n }),
  register(0x0100, 'MODE_SELECT', 'Standby or streaming', {
    fields: [bit(0, 'STREAM', 'Frames are produced')],
  }),
  register(0x0114, 'LANE_MODE', 'Number of data lanes, less one'),
  register(0x0157, 'ANALOG_GAIN', 'Gain before conversion'),
  word(0x0158, 'DIGITAL_GAIN', 'Gain after conversion; 0x100 is unity'),
  word(0x015a, 'EXPOSURE', 'Exposure time in lines'),
  word(0x0162, 'LINE_LENGTH', 'Pixel clocks in a line, with blanking'),
  register(0x0180, 'FRAME_LENGTH', 'Lines in a frame, low byte first', {
    size: 3,
    byteOrder: 'little',
  }),
  register(0x0200, 'STATISTICS', 'Next byte of the statistics FIFO', {
    readEffect: 'reading it drains the statistics FIFO',
  }),
];

/** Its audio chip has no entry on purpose, to show what happens then. */
export const DEMO_CHIPS: Entries = {
  'demo-bridge': () => ({
    id: id(0x00, 4, 0xde30b01d),
    debug: {
      kind: 'bridge',
      name: /^demo-bridge$/,
      ranges: [range(0, 0x3fffc, { step: 4, size: 4 })],
      readHazards: [hazard(0x08, 'reading it clears the interrupt flags')],
      quirks: ['align_checked', 'read_effect'],
      notes: ['0x00 is a read-only ID, 0x04 counts its own reads, and 0x0c is write-1-to-clear.'],
    },
    registers: bridgeRegisters,
  }),
  'demo-sensor': () => ({
    id: id(0x00, 2, 0xde30),
    debug: {
      ranges: [range(0, 0xff)],
      quirks: ['alias', 'fail_errno_in_val'],
      notes: [
        'Switch on Live: 0x04-0x05 count frames, and the brightness at 0x2f follows exposure (0x10-0x11) and gain (0x13).',
      ],
    },
    i2c: {
      addressBytes: 1,
      byteOrder: 'big',
      autoIncrement: true,
      ranges: [range(0, 0xff)],
    },
    registers: sensorRegisters,
  }),
  'demo-decoder': () => ({
    id: id(0x80, 2, 0xdec0),
    debug: {
      ranges: [range(0, 0xff)],
      readHazards: [hazard(0xc0, 'reading it clears the event flags')],
      quirks: ['alias', 'holes', 'read_effect'],
      notes: [
        '0x00 picks the input. Only inputs 0 and 1 have a signal, as the status at 0x88 shows.',
      ],
    },
    registers: decoderRegisters,
  }),
  'demo-sleeper': () => ({
    id: id(0x0000, 2, 0x0d19),
    i2c: {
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
    registers: sleeperRegisters,
  }),
};
