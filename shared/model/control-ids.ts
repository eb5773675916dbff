/** The `V4L2_CID_*` numbers of the controls whose meaning Regscope relies on. */
export const CONTROL_IDS = {
  HUE: 0x980903,
  AUTO_WHITE_BALANCE: 0x98090c,
  EXPOSURE: 0x980911,
  AUTOGAIN: 0x980912,
  GAIN: 0x980913,
  HFLIP: 0x980914,
  VFLIP: 0x980915,
  EXPOSURE_AUTO: 0x9a0901,
  CAMERA_ORIENTATION: 0x9a0922,
  CAMERA_SENSOR_ROTATION: 0x9a0923,
  VBLANK: 0x9e0901,
  HBLANK: 0x9e0902,
  ANALOGUE_GAIN: 0x9e0903,
  LINK_FREQ: 0x9f0901,
  PIXEL_RATE: 0x9f0902,
  TEST_PATTERN: 0x9f0903,
};

export type ControlId = keyof typeof CONTROL_IDS;

export function controlOf<T extends { id: number }>(
  controls: readonly T[],
  name: ControlId,
): T | undefined {
  return controls.find(({ id }) => id === CONTROL_IDS[name]);
}

export function isOneOf({ id }: { id: number }, ...names: ControlId[]): boolean {
  return names.some((name) => CONTROL_IDS[name] === id);
}
