/** The sensor timing figures that formulas can compute from registers, with their labels. */
export const TIMING_FORMULAS = {
  linkFrequency: 'Link frequency, in Hz',
  lanes: 'Lanes',
  pixelRate: 'Pixel rate, in pixels a second',
  lineLength: 'Line length, in pixels',
  lineClocks: 'Line length, in clocks of its own',
  frameLength: 'Frame length, in lines',
  exposure: 'Exposure, in lines',
};

export type TimingFigure = keyof typeof TIMING_FORMULAS;
export const TIMING_FIGURES = Object.keys(TIMING_FORMULAS) as TimingFigure[];

/**
 * Formulas for the ways in which a sensor's driver may rightly differ from its registers:
 * - `rateFactor`: it may declare the pixel rate, frame length and exposure this many times higher.
 * - `frameLengthStep`, `exposureStep`: it rounds that figure down to a multiple of this.
 */
export const TIMING_ALLOWANCES = ['rateFactor', 'frameLengthStep', 'exposureStep'] as const;
export type TimingAllowance = (typeof TIMING_ALLOWANCES)[number];

/**
 * A formula for each sensor timing figure, such as the pixel rate. Inputs are names from the chip's
 * register map, or register addresses in square brackets.
 */
export type TimingFormulas = Partial<Record<TimingFigure | TimingAllowance, string>>;

export const DECLARED_FIGURES = [
  'linkFrequency',
  'lanes',
  'pixelRate',
  'horizontalBlanking',
  'verticalBlanking',
  'exposure',
  'width',
  'height',
  'bitsPerPixel',
  'frameRate',
] as const;

/**
 * The timing figures that a sensor's driver and device tree declare. `frameRate` comes from the
 * frame interval of the sensor's pad.
 */
export type DeclaredTiming = Partial<Record<(typeof DECLARED_FIGURES)[number], number>>;
