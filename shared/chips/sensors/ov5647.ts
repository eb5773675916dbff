import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { BYTE_MAP } from '../entry/ranges';
import { cci } from '../entry/wire-formats';
import { MAIN, MODE } from './omnivision-formats';

function registers(): MapRegister[] {
  return [
    register(0x0100, 'SW_STANDBY', 'Standby or running', {
      fields: [bit(0, 'RUN', 'Clear for standby')],
    }),
    register(0x0103, 'SW_RESET', 'Soft reset', { fields: [bit(0, 'RESET', 'Resets the sensor')] }),
    register(0x3000, 'PAD_ENABLE_0', 'Output enables; the driver sets 0x0f for on'),
    register(0x3001, 'PAD_ENABLE_1', 'Output enables; the driver sets 0xff for on'),
    register(0x3002, 'PAD_ENABLE_2', 'Output enables; the driver sets 0xe4 for on'),
    word(0x300a, 'CHIP_ID', 'Reads 0x5647', READ_ONLY),
    register(0x300d, 'PAD_OUT', 'The driver sets 0 to stream and 1 to stop'),
    register(0x3500, 'EXPOSURE', 'Exposure time in sixteenths of a line', {
      size: 3,
      fields: [bits(19, 4, 'LINES', 'Whole lines'), bits(3, 0, 'FRACTION', 'Sixteenths')],
    }),
    register(0x3503, 'AEC_AGC', 'Switches the automatic controls off', {
      fields: [
        bit(1, 'MANUAL_GAIN', 'Gain is set by hand'),
        bit(0, 'MANUAL_EXPOSURE', 'Exposure is set by hand'),
      ],
    }),
    word(0x350a, 'GAIN', 'Analogue gain, 10 bits'),
    word(0x380e, 'VTS', 'Lines in a frame, with blanking'),
    register(0x4202, 'FRAME_OFF_NUMBER', 'The driver sets 0 to stream and 0x0f to stop'),
    register(0x4800, 'MIPI_CTRL00', 'Behaviour of the CSI-2 lanes', {
      fields: [
        bit(5, 'CLOCK_LANE_GATE', 'The clock stops between packets'),
        bit(4, 'LINE_SYNC_ENABLE', 'Lines are marked by sync packets'),
        bit(2, 'BUS_IDLE', 'Idle state of the bus'),
        bit(0, 'CLOCK_LANE_DISABLE', 'The clock lane is off'),
      ],
    }),
    register(0x4814, 'MIPI_CTRL14', 'CSI-2 packet header', {
      fields: [bits(7, 6, 'VIRTUAL_CHANNEL', 'Channel that frames are sent on')],
    }),
    register(0x5001, 'AWB', 'White balance', { fields: [bit(0, 'AUTO', 'Set by the sensor')] }),
    register(0x503d, 'TEST_PATTERN', 'Replaces the picture', {
      fields: [
        bit(7, 'ENABLE', 'The pattern is sent'),
        bits(1, 0, 'PATTERN', 'Which one', { 0: 'COLOR_BARS', 1: 'RANDOM', 2: 'COLOR_SQUARES' }),
      ],
    }),
  ];
}

export function ov5647(): Facts {
  return {
    id: id(0x300a, 2, 0x5647),
    debug: {
      ranges: BYTE_MAP,
      quirks: ['alias', 'power'],
      notes: [
        'The chip has 16-bit addresses, but the driver keeps only 8 bits. Registers from 0x100 up, the chip ID among them, are unreachable through this driver.',
      ],
    },
    i2c: {
      ...cci(MODE, MAIN),
      preferred: true,
      notes: [
        "The driver's debug callbacks cut addresses to 8 bits, so only this route reaches the registers.",
      ],
    },
    registers,
  };
}
