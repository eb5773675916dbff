import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { cci, STANDARD } from '../entry/wire-formats';

const BINNING = { 0: 'NONE', 1: 'X2', 3: 'X2_ANALOG' };

function registers(): MapRegister[] {
  return [
    word(0x0000, 'CHIP_ID', 'Reads 0x0219', READ_ONLY),
    register(0x0100, 'MODE_SELECT', 'Standby or streaming', {
      fields: [bit(0, 'STREAM', 'Frames are sent')],
    }),
    register(0x0114, 'CSI_LANE_MODE', 'Width of the CSI-2 link', {
      fields: [bits(1, 0, 'LANES', 'Data lanes in use', { 1: 'TWO', 3: 'FOUR' })],
    }),
    register(0x0128, 'DPHY_CTRL', 'Source of the D-PHY timing', {
      fields: [bits(0, 0, 'TIMING', 'Who works it out', { 0: 'AUTO', 1: 'MANUAL' })],
    }),
    word(0x012a, 'EXCK_FREQ', 'Input clock in 1/256 MHz'),
    register(0x0157, 'ANALOG_GAIN', 'Gain code, 0 to 232'),
    word(0x0158, 'DIGITAL_GAIN', 'Gain after conversion, 0x100 to 0xfff'),
    word(0x015a, 'EXPOSURE', 'Exposure time in lines, at least 4'),
    word(0x0160, 'FRAME_LENGTH', 'Lines in a frame, with blanking'),
    word(0x0162, 'LINE_LENGTH', 'Pixels in a line, with blanking'),
    word(0x0164, 'X_START', 'First column of the crop'),
    word(0x0166, 'X_END', 'Last column of the crop'),
    word(0x0168, 'Y_START', 'First row of the crop'),
    word(0x016a, 'Y_END', 'Last row of the crop'),
    word(0x016c, 'X_OUTPUT_SIZE', 'Width of the picture sent'),
    word(0x016e, 'Y_OUTPUT_SIZE', 'Height of the picture sent'),
    register(0x0172, 'ORIENTATION', 'Flips, which also change the Bayer order', {
      fields: [bit(1, 'VFLIP', 'Upside down'), bit(0, 'HFLIP', 'Mirrored')],
    }),
    register(0x0174, 'BINNING_H', 'Horizontal binning', {
      fields: [bits(1, 0, 'MODE', 'How columns are combined', BINNING)],
    }),
    register(0x0175, 'BINNING_V', 'Vertical binning', {
      fields: [bits(1, 0, 'MODE', 'How rows are combined', BINNING)],
    }),
    word(0x018c, 'CSI_DATA_FORMAT', 'Bits in a pixel, given in both bytes'),
    register(0x0301, 'VTPXCK_DIV', 'Divider of the video timing pixel clock'),
    register(0x0303, 'VTSYCK_DIV', 'Divider of the video timing system clock'),
    register(0x0304, 'PREPLLCK_VT_DIV', 'Divider before the video timing PLL'),
    register(0x0305, 'PREPLLCK_OP_DIV', 'Divider before the output PLL'),
    word(0x0306, 'PLL_VT_MPY', 'Multiplier of the video timing PLL'),
    register(0x0309, 'OPPXCK_DIV', 'Divider of the output pixel clock'),
    register(0x030b, 'OPSYCK_DIV', 'Divider of the output system clock'),
    word(0x030c, 'PLL_OP_MPY', 'Multiplier of the output PLL'),
    word(0x0600, 'TEST_PATTERN', 'Replaces the picture', {
      fields: [
        bits(15, 0, 'PATTERN', 'What is sent', {
          0: 'OFF',
          1: 'SOLID_COLOR',
          2: 'COLOR_BARS',
          3: 'GREY_BARS',
          4: 'PN9',
        }),
      ],
    }),
    word(0x0602, 'TEST_RED', 'Red of the solid pattern, up to 0x3ff'),
    word(0x0604, 'TEST_GREEN_R', 'Green in red rows of the solid pattern'),
    word(0x0606, 'TEST_BLUE', 'Blue of the solid pattern'),
    word(0x0608, 'TEST_GREEN_B', 'Green in blue rows of the solid pattern'),
    word(0x0624, 'TEST_WIDTH', 'Width of the test pattern'),
    word(0x0626, 'TEST_HEIGHT', 'Height of the test pattern'),
  ];
}

export function imx219(): Facts {
  return {
    id: id(0x0000, 2, 0x0219),
    i2c: cci(STANDARD, [0x3000, 0x30ff], [0x4500, 0x47ff]),
    registers,
  };
}
