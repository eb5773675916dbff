// How each sensor's registers give its timing, as far as its driver shows. Where a line is not known
// to be counted in pixels, it is given in clocks, and is compared with nothing.
// A driver shows no figure where it only adds blanking to a length that it does not state (gc2145,
// mt9m001, mt9p031, ov08d10), leaves timing to firmware (mt9t112, s5c73m3, thp7312), or names
// registers that it never uses (mt9m111, ov9640, rj54n1cb0c).
import { hex } from '../../base/numbers';
import type { DeclaredTiming, TimingFormulas } from '../../model/timing';

/** Two bytes that the driver writes only in its tables, and has no name for. */
function pair(high: number, low = high + 1): string {
  return `([${hex(high)}] * 256 + [${hex(low)}])`;
}

const HTS = pair(0x380c);
const VTS = pair(0x380e);
const SIXTEENTHS = `([0x3500] * 65536 + ${pair(0x3501)}) / 16`;
const WHOLE_LINES = `[0x3500] * 65536 + ${pair(0x3501)}`;

const STANDARD = { lineLength: pair(0x342), frameLength: pair(0x340), exposure: pair(0x202) };
const NAMED = { lineLength: 'LINE_LENGTH', frameLength: 'FRAME_LENGTH', exposure: 'EXPOSURE' };
const HYNIX = { lineLength: 'LLP', frameLength: 'FLL', exposure: 'EXPOSURE' };
const OMNIVISION = { lineLength: HTS, frameLength: VTS, exposure: SIXTEENTHS };
const OMNIVISION_CLOCKS = { lineClocks: HTS, frameLength: VTS, exposure: SIXTEENTHS };

/** Its shutter register holds the lines that are not exposed. */
function sonyShutter(
  lineClocks: string | undefined,
  frameLength: string,
  shutter: string,
): TimingFormulas {
  return { lineClocks, frameLength, exposure: `${frameLength} - ${shutter}` };
}

function inPixels(base: TimingFormulas, factor: number): TimingFormulas {
  return { ...base, lineLength: `${base.lineLength!} * ${factor}` };
}

const OTHER_EXPOSURE_UNIT = ['exposure'] as const;
/** Its blanking is not all that a line or a frame has beyond the format's size. */
const OTHER_SIZE = ['width', 'height'] as const;

/** What these drivers declare, but in another sense than the rest. */
export const MISLEADING_FIGURES: Record<string, readonly (keyof DeclaredTiming)[]> = {
  'alvium-csi2': OTHER_EXPOSURE_UNIT,
  gc0308: OTHER_SIZE,
  // Its link is as fast for 8 bits a pixel as for 16.
  gc2145: ['bitsPerPixel'],
  imx274: OTHER_EXPOSURE_UNIT,
  mt9m001: OTHER_EXPOSURE_UNIT,
  mt9v032: OTHER_SIZE,
  mt9v111: OTHER_SIZE,
  ov08d10: OTHER_EXPOSURE_UNIT,
  // It counts bytes.
  ov5645: ['pixelRate'],
  ov5648: OTHER_EXPOSURE_UNIT,
  ov9650: OTHER_EXPOSURE_UNIT,
  s5k5baf: OTHER_EXPOSURE_UNIT,
  vgxy61: OTHER_SIZE,
};

export const SENSOR_TIMING: Record<string, TimingFormulas> = {
  ar0521: {
    lineLength: '[0x342]',
    frameLength: 'FRAME_LENGTH_LINES',
    exposure: 'COARSE_INTEGRATION_TIME',
  },
  ccs: {
    lineLength: 'LINE_LENGTH_PCK',
    frameLength: 'FRAME_LENGTH_LINES',
    exposure: 'COARSE_INTEGRATION_TIME',
  },
  et8ek8: { exposure: pair(0x1243) },
  gc0308: {
    lineClocks: '(VB_HB & 15) * 256 + HBLANK + SAMPLE_HOLD_DELAY + WIN_WIDTH + 4',
    exposure: 'EXP',
  },
  gc05a2: inPixels(STANDARD, 2),
  gc08a3: inPixels(STANDARD, 2),
  gc2145: { exposure: 'EXPOSURE' },
  hi556: HYNIX,
  hi846: HYNIX,
  hi847: { lineClocks: 'LLP', frameLength: 'FLL', exposure: 'EXPOSURE' },
  imx208: { lineClocks: pair(0x342), frameLength: 'VTS', exposure: 'EXPOSURE' },
  imx214: STANDARD,
  imx219: {
    ...NAMED,
    lanes: 'CSI_LANE_MODE.LANES + 1',
    linkFrequency: 'EXCK_FREQ / 256 * 1e6 / PREPLLCK_OP_DIV * PLL_OP_MPY / OPSYCK_DIV / 2',
    pixelRate: 'EXCK_FREQ / 256 * 1e6 / PREPLLCK_VT_DIV * PLL_VT_MPY / VTSYCK_DIV / VTPXCK_DIV * 2',
  },
  imx258: STANDARD,
  imx274: sonyShutter('HMAX', 'VMAX', 'SHR'),
  // Part of one more line is exposed, which its driver counts as whole.
  imx283: sonyShutter('HMAX', 'VMAX', 'SHR + 1'),
  imx290: { lineLength: 'HMAX', frameLength: 'VMAX', exposure: 'VMAX - SHS1 - 1' },
  imx296: sonyShutter('HMAX', 'VMAX', 'SHS1'),
  imx319: STANDARD,
  imx334: sonyShutter(pair(0x3035, 0x3034), 'LPFR', 'SHUTTER'),
  imx335: sonyShutter(undefined, 'VMAX', 'SHUTTER'),
  imx355: STANDARD,
  imx412: STANDARD,
  imx415: sonyShutter('HMAX', 'VMAX', 'SHR0'),
  imx477: NAMED,
  imx519: NAMED,
  imx708: NAMED,
  mt9m001: { exposure: 'SHUTTER_WIDTH' },
  mt9m111: { exposure: 'SHUTTER_WIDTH' },
  mt9m114: {
    lineLength: 'CAM_SENSOR_CFG_LINE_LENGTH_PCK',
    frameLength: 'CAM_SENSOR_CFG_FRAME_LENGTH_LINES',
    exposure: 'CAM_SENSOR_CONTROL_COARSE_INTEGRATION_TIME',
  },
  mt9p031: { exposure: 'SHUTTER_WIDTH_UPPER * 65536 + SHUTTER_WIDTH_LOWER' },
  mt9v011: {
    lineClocks: '(WIDTH + 113 + HBLANK) * (CLOCK_SPEED + 2)',
    frameLength: 'HEIGHT + VBLANK + 1',
    exposure: 'EXPOSURE',
  },
  mt9v032: {
    lineLength: 'WINDOW_WIDTH + HORIZONTAL_BLANKING',
    frameLength: 'WINDOW_HEIGHT + VERTICAL_BLANKING',
    exposure: 'TOTAL_SHUTTER_WIDTH',
  },
  mt9v111: {
    lineClocks: '([0x404] + [0x405] + 114) * 2',
    frameLength: '[0x403] + [0x406] + 2',
  },
  og01a1b: { ...OMNIVISION_CLOCKS, exposure: 'EXPOSURE' },
  ov01a10: { ...inPixels(OMNIVISION, 2), exposure: 'EXPOSURE' },
  ov02a10: { frameLength: 'VTS + 1224', exposure: 'EXPOSURE' },
  ov08d10: { lineClocks: '[1:0x37] * 256 + [1:0x38]', exposure: 'EXPOSURE' },
  // Some of its modes count half lines, so neither of the others is in lines.
  ov08x40: { lineClocks: HTS },
  ov13858: OMNIVISION_CLOCKS,
  ov13b10: { ...inPixels(OMNIVISION, 4), exposure: WHOLE_LINES },
  ov2640: { exposure: '([1:0x45] & 0x3f) << 10 | [1:0x10] << 2 | [1:0x04] & 3' },
  ov2659: { lineLength: HTS, frameLength: VTS },
  ov2680: OMNIVISION,
  ov2685: OMNIVISION,
  ov2740: OMNIVISION_CLOCKS,
  ov4689: inPixels(OMNIVISION, 4),
  ov5640: OMNIVISION,
  ov5645: OMNIVISION,
  ov5647: OMNIVISION,
  ov5648: OMNIVISION,
  ov5670: OMNIVISION_CLOCKS,
  ov5675: { ...OMNIVISION_CLOCKS, exposure: `${SIXTEENTHS} * 2` },
  ov5693: OMNIVISION,
  ov5695: OMNIVISION_CLOCKS,
  ov64a40: { lineClocks: HTS, frameLength: `[0x3840] * 65536 + ${VTS}`, exposure: WHOLE_LINES },
  ov6650: { exposure: 'AECH' },
  ov7251: OMNIVISION,
  ov7670: { exposure: '([0x07] & 0x3f) << 10 | [0x10] << 2 | [0x04] & 3' },
  ov772x: { exposure: pair(0x08, 0x10) },
  ov7740: { exposure: pair(0x0f, 0x10) },
  ov8856: OMNIVISION_CLOCKS,
  ov8858: OMNIVISION_CLOCKS,
  ov8865: OMNIVISION,
  ov9282: inPixels(OMNIVISION, 2),
  ov9650: { exposure: '([0xa1] & 0x3f) << 10 | [0x10] << 2 | [0x04] & 3' },
  ov9734: OMNIVISION_CLOCKS,
  vgxy61: {
    lineLength: 'LINE_LENGTH',
    frameLength: 'FRAME_LENGTH',
    exposure: 'COARSE_EXPOSURE_LONG',
  },
  'demo-sensor': {
    ...NAMED,
    linkFrequency: '[0x86] * 1e6 / [0x80] * ([0x81] + 6) / 8',
    lanes: '[0x82]',
    pixelRate: '[0x86] * 1e6 / [0x80] * ([0x81] + 6) / 4 / [0x83]',
  },
};
