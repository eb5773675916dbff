import type { MapRegister } from '../../model/map/map';
import type { Facts } from '../entry/chip-entry';
import { id } from '../entry/chip-id';
import { bit, bits, READ_ONLY, register, word } from '../entry/named-registers';
import { BYTE_MAP } from '../entry/ranges';
import { SCCB } from './omnivision-formats';

function registers(): MapRegister[] {
  return [
    register(0x00, 'GAIN', 'Low 8 bits of the gain; VREF has the rest'),
    register(0x01, 'BLUE', 'Gain of blue'),
    register(0x02, 'RED', 'Gain of red'),
    register(0x03, 'VREF', 'Spare bits of the gain and of the vertical window', {
      fields: [
        bits(3, 2, 'VSTOP_LOW', 'Low bits of the last row'),
        bits(1, 0, 'VSTART_LOW', 'Low bits of the first row'),
      ],
    }),
    register(0x04, 'COM1', 'CCIR 656 output and the finest exposure bits', {
      fields: [bit(6, 'CCIR656', 'Embedded sync'), bits(1, 0, 'AEC_LOW', 'Exposure bits 1 and 0')],
    }),
    register(0x05, 'BAVE', 'Mean level of U or blue'),
    register(0x06, 'GBAVE', 'Mean level of Y or green'),
    register(0x07, 'AECHH', 'Exposure bits 15 to 10'),
    register(0x08, 'RAVE', 'Mean level of V or red'),
    register(0x09, 'COM2', 'Sleep', { fields: [bit(4, 'SOFT_SLEEP', 'The sensor sleeps')] }),
    register(0x0a, 'PID', 'High byte of the product ID, 0x76', READ_ONLY),
    register(0x0b, 'VER', 'Low byte of the product ID, 0x73', READ_ONLY),
    register(0x0c, 'COM3', 'Scaling and order of bytes', {
      fields: [
        bit(6, 'SWAP', 'Bytes are swapped'),
        bit(3, 'SCALE', 'Scaling is on'),
        bit(2, 'DCW', 'Downsampling, cropping and windowing are on'),
      ],
    }),
    register(0x10, 'AECH', 'Exposure bits 9 to 2'),
    register(0x11, 'CLKRC', 'Internal clock', {
      fields: [
        bit(6, 'EXTERNAL', 'The input clock is used as it is'),
        bits(5, 0, 'SCALE', 'Divider'),
      ],
    }),
    register(0x12, 'COM7', 'Reset, picture size and output format', {
      fields: [
        bit(7, 'RESET', 'Restores every default'),
        bits(5, 3, 'SIZE', 'Picture size', { 0: 'VGA', 1: 'QCIF', 2: 'QVGA', 4: 'CIF' }),
        bits(2, 0, 'FORMAT', 'Output format', {
          0: 'YUV',
          1: 'BAYER',
          4: 'RGB',
          5: 'PROCESSED_BAYER',
        }),
      ],
    }),
    register(0x13, 'COM8', 'Automatic controls', {
      fields: [
        bit(7, 'FAST_AEC', 'Gain and exposure adapt quickly'),
        bit(6, 'AEC_STEP', 'Exposure steps have no limit'),
        bit(5, 'BAND_FILTER', 'Flicker is filtered'),
        bit(2, 'AGC', 'Automatic gain'),
        bit(1, 'AWB', 'Automatic white balance'),
        bit(0, 'AEC', 'Automatic exposure'),
      ],
    }),
    register(0x14, 'COM9', 'Highest automatic gain'),
    register(0x15, 'COM10', 'Sync and clock pins', {
      fields: [
        bit(6, 'HSYNC', 'The HREF pin gives HSYNC'),
        bit(5, 'PCLK_HB', 'No pixel clock in horizontal blanking'),
        bit(3, 'HREF_REVERSE', 'HREF is inverted'),
        bit(2, 'VSYNC_LEAD', 'VSYNC changes on the leading clock edge'),
        bit(1, 'VSYNC_NEGATIVE', 'VSYNC is active low'),
        bit(0, 'HSYNC_NEGATIVE', 'HSYNC is active low'),
      ],
    }),
    register(0x17, 'HSTART', 'High bits of the first column'),
    register(0x18, 'HSTOP', 'High bits of the last column'),
    register(0x19, 'VSTART', 'High bits of the first row'),
    register(0x1a, 'VSTOP', 'High bits of the last row'),
    word(0x1c, 'MANUFACTURER_ID', 'Reads 0x7fa2', READ_ONLY),
    register(0x1e, 'MVFP', 'Flips', {
      fields: [bit(5, 'MIRROR', 'Mirrored'), bit(4, 'FLIP', 'Upside down')],
    }),
    register(0x24, 'AEW', 'Upper limit for the automatic gain'),
    register(0x25, 'AEB', 'Lower limit for the automatic gain'),
    register(0x32, 'HREF', 'Spare bits of the horizontal window', {
      fields: [
        bits(5, 3, 'HSTOP_LOW', 'Low bits of the last column'),
        bits(2, 0, 'HSTART_LOW', 'Low bits of the first column'),
      ],
    }),
    register(0x3b, 'COM11', 'Night mode and mains frequency', {
      fields: [
        bit(7, 'NIGHT', 'Night mode'),
        bits(6, 5, 'NIGHT_RATE', 'Frame rate in night mode'),
        bit(4, 'HZ_AUTO', 'Detects 50 or 60 Hz'),
        bit(3, 'HZ_50', 'Assumes 50 Hz'),
      ],
    }),
    register(0x3d, 'COM13', 'Gamma and colour', {
      fields: [
        bit(7, 'GAMMA', 'Gamma is applied'),
        bit(6, 'UV_SATURATION', 'Saturation adapts'),
        bit(0, 'UV_SWAP', 'V comes before U'),
      ],
    }),
    register(0x40, 'COM15', 'Output range and RGB layout', {
      fields: [
        bits(7, 6, 'RANGE', 'Values sent', { 0: 'FROM_10_TO_F0', 2: 'FROM_01_TO_FE', 3: 'FULL' }),
        bits(5, 4, 'RGB', 'Layout of a pixel', { 1: 'RGB565', 3: 'RGB555' }),
      ],
    }),
    register(0x42, 'COM17', 'Exposure window and colour bars', {
      fields: [bits(7, 6, 'AEC_WINDOW', 'Must match COM4'), bit(3, 'COLOR_BAR', 'Bars are sent')],
    }),
    register(0x55, 'BRIGHTNESS', 'Picture brightness, as sign and magnitude'),
    register(0x56, 'CONTRAST', 'Picture contrast'),
    register(0x6b, 'DBLV', 'Clock multiplier', {
      fields: [bits(7, 6, 'PLL', 'Factor', { 0: 'BYPASS', 1: 'X4', 2: 'X6', 3: 'X8' })],
    }),
    register(0x70, 'SCALING_XSC', 'Horizontal scale', {
      fields: [bit(7, 'TEST_PATTERN_0', 'Low bit of the test pattern')],
    }),
    register(0x71, 'SCALING_YSC', 'Vertical scale', {
      fields: [bit(7, 'TEST_PATTERN_1', 'High bit of the test pattern')],
    }),
  ];
}

export function ov7670(): Facts {
  return {
    id: id(0x0a, 2, 0x7673),
    debug: { ranges: BYTE_MAP, quirks: ['alias', 'power', 'write_hidden'] },
    i2c: SCCB,
    registers,
  };
}
