/** What a formula over a chip's registers can give, each with its name and unit. */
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

/** Their inputs are names from the chip's map, or addresses in brackets. */
export type TimingFormulas = Partial<Record<TimingFigure, string>>;

/** What the driver and the device tree say of a sensor. */
export interface DeclaredTiming {
  linkFrequency?: number;
  lanes?: number;
  pixelRate?: number;
  horizontalBlanking?: number;
  verticalBlanking?: number;
  exposure?: number;
  width?: number;
  height?: number;
  bitsPerPixel?: number;
  /** From its pad's frame interval. */
  frameRate?: number;
}
