import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { BYTE_MAP } from '../entry/ranges';
import { BYTE_CHIP } from '../entry/wire-formats';

const LOW_FIRST = { byteOrder: 'little' } as const;

function registers(): MapRegister[] {
  return [
    register(0x00, 'CHIP_VERSION', 'Write an index to read one character of the chip name'),
    register(0x01, 'INCREMENT_DELAY', 'Increment delay'),
    register(0x02, 'INPUT_CONTROL_1', 'Picks the analogue input', {
      fields: [bits(3, 0, 'MODE', 'Composite inputs from 0, S-Video inputs from 6')],
    }),
    register(0x03, 'INPUT_CONTROL_2', 'Analogue gain control and blanking'),
    register(0x06, 'HSYNC_START', 'Start of the horizontal sync'),
    register(0x07, 'HSYNC_STOP', 'End of the horizontal sync'),
    register(0x08, 'SYNC_CONTROL', 'Field rate and sync tracking', {
      fields: [
        bit(7, 'AUFD', 'The field rate is detected'),
        bits(6, 6, 'FSEL', 'Field rate when it is not', { 0: 'HZ_50', 1: 'HZ_60' }),
      ],
    }),
    register(0x09, 'LUMA_CONTROL', 'Luminance filters', {
      fields: [bit(7, 'BYPS', 'Bypasses the chroma trap, for S-Video')],
    }),
    register(0x0a, 'BRIGHTNESS', 'Picture brightness'),
    register(0x0b, 'CONTRAST', 'Picture contrast'),
    register(0x0c, 'SATURATION', 'Colour saturation'),
    register(0x0d, 'HUE', 'Colour hue, signed'),
    register(0x0e, 'CHROMA_CONTROL_1', 'Colour decoding', {
      fields: [bits(6, 4, 'CSTD', 'Colour standard; its meaning depends on the field rate')],
    }),
    register(0x0f, 'CHROMA_GAIN', 'Gain of the colour signal', {
      fields: [bit(7, 'MANUAL', 'The gain is set by hand'), bits(6, 0, 'GAIN', 'The gain')],
    }),
    register(0x1e, 'STATUS_1', 'What the decoder has detected', {
      ...READ_ONLY,
      fields: [
        bits(1, 0, 'STANDARD', 'Colour system', { 0: 'NONE', 1: 'NTSC', 2: 'PAL', 3: 'SECAM' }),
      ],
    }),
    register(0x1f, 'STATUS_2', 'State of the signal', {
      ...READ_ONLY,
      fields: [
        bit(6, 'UNLOCKED', 'No sync is found'),
        bits(5, 5, 'FIELD_RATE', 'As detected', { 0: 'HZ_50', 1: 'HZ_60' }),
      ],
    }),
    register(0x30, 'AUDIO_CLOCKS_PER_FIELD', 'Audio master clock cycles in a field', {
      ...LOW_FIRST,
      size: 3,
    }),
    register(0x34, 'AUDIO_CLOCK_INCREMENT', 'Nominal increment of the audio master clock', {
      ...LOW_FIRST,
      size: 3,
    }),
    register(0x80, 'GLOBAL_CONTROL', 'Switches the scaler tasks', {
      fields: [bit(5, 'TASK_B', 'Task B runs'), bit(4, 'TASK_A', 'Task A runs')],
    }),
    register(0x87, 'I_PORT_ENABLE', 'Output and clock of the image port', {
      fields: [bit(0, 'OUTPUT', 'The port is driven')],
    }),
    register(0x88, 'POWER_SAVE', 'Power and scaler reset', {
      fields: [bit(5, 'SCALER_RUN', 'Clear, then set, to reset the scaler')],
    }),
    word(0xc4, 'B_INPUT_X', 'First column that task B takes', LOW_FIRST),
    word(0xc6, 'B_INPUT_WIDTH', 'Columns that task B takes', LOW_FIRST),
    word(0xc8, 'B_INPUT_Y', 'First line that task B takes', LOW_FIRST),
    word(0xca, 'B_INPUT_HEIGHT', 'Lines that task B takes', LOW_FIRST),
    word(0xcc, 'B_OUTPUT_WIDTH', 'Columns that task B sends', LOW_FIRST),
    word(0xce, 'B_OUTPUT_HEIGHT', 'Lines that task B sends', LOW_FIRST),
    register(0xd0, 'B_PRESCALE', 'Horizontal prescaler of task B'),
  ];
}

// The driver renames the client after the model it detects.
export function saa7115(): Facts {
  return {
    debug: {
      ranges: BYTE_MAP,
      quirks: ['fail_errno_in_val', 'write_hidden', 'alias'],
      notes: ['Every saa711x model goes by this name.'],
    },
    i2c: BYTE_CHIP,
    registers,
  };
}
