import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { BYTE_MAP, DRAINS_FIFO, hazard, INDIRECT_PORT } from '../entry/ranges';
import { BYTE_CHIP } from '../entry/wire-formats';

function registers(): MapRegister[] {
  return [
    register(0x00, 'INPUT', 'Picks the video input', {
      fields: [
        bit(3, 'BLACK', 'Sends black instead, on the AM1 and the TVP5151'),
        bits(1, 0, 'SOURCE', 'The input', { 0: 'COMPOSITE_0', 1: 'S_VIDEO', 2: 'COMPOSITE_1' }),
      ],
    }),
    register(0x01, 'ANALOG_CONTROL', 'Settings of the analogue channel'),
    register(0x02, 'OPERATION_MODE', 'Mode of operation'),
    register(0x03, 'MISC_CONTROL', 'Output enables and shared pins', {
      fields: [
        bit(7, 'VBLK_GPCL', 'Picks VBLK or GPCL for their pin'),
        bit(6, 'GPCL', 'Level of the general-purpose output'),
        bit(5, 'INTREQ_OE', 'The interrupt pin is driven'),
        bit(4, 'HVLK', 'Picks the lock signal for its pin'),
        bit(3, 'YCBCR_OE', 'The data pins are driven'),
        bit(2, 'SYNC_OE', 'The sync pins are driven'),
        bit(1, 'VBLANK', 'Vertical blanking'),
        bit(0, 'CLOCK_OE', 'The clock pin is driven'),
      ],
    }),
    register(0x04, 'AUTOSWITCH_MASK', 'Limits the standards that are detected'),
    register(0x06, 'COLOR_KILLER', 'Threshold below which colour is dropped'),
    register(0x09, 'BRIGHTNESS', 'Picture brightness'),
    register(0x0a, 'SATURATION', 'Colour saturation'),
    register(0x0b, 'HUE', 'Colour hue, signed'),
    register(0x0c, 'CONTRAST', 'Picture contrast'),
    register(0x0d, 'DATA_RATE', 'Output format and rate', {
      fields: [bits(2, 0, 'FORMAT', 'How sync is sent', { 0: 'DISCRETE_SYNC', 7: 'BT656' })],
    }),
    register(0x0f, 'SHARED_PINS', 'Functions of the shared pins'),
    register(0x16, 'HSYNC_START', 'Start of the horizontal sync'),
    register(0x18, 'VBLANK_START', 'Start of the vertical blanking'),
    register(0x19, 'VBLANK_STOP', 'End of the vertical blanking'),
    register(0x28, 'VIDEO_STANDARD', 'The standard to decode', {
      fields: [
        bits(3, 0, 'STANDARD', 'Fixed or detected', {
          0: 'AUTO',
          2: 'NTSC_MJ',
          4: 'PAL_BDGHIN',
          6: 'PAL_M',
          8: 'PAL_NC',
          10: 'NTSC_443',
          12: 'SECAM',
        }),
      ],
    }),
    word(0x80, 'CHIP_ID', 'Reads 0x5150 or 0x5151', READ_ONLY),
    word(0x82, 'ROM_VERSION', 'Major and minor version', READ_ONLY),
    word(0x84, 'LINE_COUNT', 'Vertical line count', READ_ONLY),
    register(0x88, 'STATUS_1', 'Lock state', {
      ...READ_ONLY,
      fields: [
        bits(3, 1, 'LOCKS', 'Three locks, all needed to detect a standard', { 7: 'LOCKED' }),
      ],
    }),
    register(0x8c, 'STATUS_5', 'The standard being decoded', {
      ...READ_ONLY,
      fields: [
        bits(3, 0, 'STANDARD', 'Valid while locked', {
          1: 'NTSC',
          3: 'PAL',
          5: 'PAL_M',
          7: 'PAL_N',
          9: 'NTSC_443',
          11: 'SECAM',
        }),
      ],
    }),
    register(0xb0, 'VBI_FIFO', 'Next byte of sliced VBI data', { readEffect: DRAINS_FIFO }),
    register(0xc0, 'INTERRUPT_STATUS_A', 'Pending interrupts', {
      write1Clears: true,
      fields: [bit(7, 'LOCK_STATUS', 'The signal is locked'), bit(6, 'LOCK', 'The lock changed')],
    }),
    register(0xc1, 'INTERRUPT_ENABLE_A', 'Interrupts that are passed on', {
      fields: [bit(6, 'LOCK', 'A change of lock interrupts')],
    }),
    register(0xc2, 'INTERRUPT_CONFIG', 'Settings of the interrupt output'),
    register(0xc6, 'VDP_STATUS', 'State of the VBI data processor'),
    register(0xc7, 'FIFO_WORD_COUNT', 'Words waiting in the VBI FIFO'),
  ];
}

// No bursts: the register cache splits the driver's one bulk read into single ones.
export function tvp5150(): Facts {
  return {
    id: id(0x80, 2, [0x5150, 0x5151]),
    answersAsleep: true,
    debug: {
      ranges: BYTE_MAP,
      readHazards: [hazard(0xb0, DRAINS_FIFO)],
      quirks: ['cached', 'holes', 'alias', 'read_effect'],
      notes: [
        'Only 0x84-0x8c, 0xb0, 0xc0, 0xc6 and 0xc7 are fetched from the chip every time.',
        'A write that failed still reads back, because the cache takes it first.',
      ],
    },
    i2c: {
      ...BYTE_CHIP,
      readHazards: [hazard(0xb0, DRAINS_FIFO), hazard(0xc3, INDIRECT_PORT)],
    },
    registers,
  };
}
