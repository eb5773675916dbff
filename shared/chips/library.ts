import type { RegisterMap } from '../model/map/map';
import { PCI_BRIDGES } from './bridges/pci';
import { USB_AND_PLATFORM_BRIDGES } from './bridges/usb-and-platform';
import { ANALOG_DECODERS } from './decoders/analog';
import { HDMI_AND_CSI_CHIPS } from './decoders/hdmi-and-csi';
import { DEMO_CHIPS } from './demo/demo-chips';
import type { ChipEntry } from './entry/chip-entry';
import type { Profile } from './entry/debug-profile';
import type { I2cProfile } from './entry/i2c-profile';
import { OUTPUTS_AND_AUDIO } from './others/outputs-and-audio';
import { SERIALISERS } from './others/serialisers';
import { OMNIVISION_SENSORS } from './sensors/omnivision';
import { ONSEMI_SENSORS } from './sensors/onsemi';
import { OTHER_SENSORS } from './sensors/others';
import { SONY_SENSORS } from './sensors/sony';

const LIBRARY: ChipEntry[] = [
  ...SONY_SENSORS,
  ...OMNIVISION_SENSORS,
  ...ONSEMI_SENSORS,
  ...OTHER_SENSORS,
  ...ANALOG_DECODERS,
  ...HDMI_AND_CSI_CHIPS,
  ...SERIALISERS,
  ...OUTPUTS_AND_AUDIO,
  ...PCI_BRIDGES,
  ...USB_AND_PLATFORM_BRIDGES,
  ...DEMO_CHIPS,
];

export const PROFILES: Profile[] = LIBRARY.flatMap(({ debug }) => debug);
export const I2C_PROFILES: I2cProfile[] = LIBRARY.flatMap(({ i2c }) => i2c ?? []);

/** Each chip is looked up again at every change of the inventory. */
function remembered<T>(answers: Map<string, T>, question: string, find: () => T): T {
  if (!answers.has(question)) answers.set(question, find());
  return answers.get(question) as T;
}

const knownProfiles = new Map<string, Profile | undefined>();
const knownI2cProfiles = new Map<string, I2cProfile | undefined>();

/** The first profile that fits. Both names are as VIDIOC_DBG_G_CHIP_INFO reports them. */
export function findProfile(
  kind: 'bridge' | 'subdev',
  name: string,
  firstBridgeName: string,
): Profile | undefined {
  const fits = (profile: Profile): boolean =>
    profile.kind === kind &&
    profile.name.test(name) &&
    (profile.firstBridge?.test(firstBridgeName) ?? true);
  const question = JSON.stringify([kind, name, firstBridgeName]);
  return remembered(knownProfiles, question, () => PROFILES.find(fits));
}

/**
 * The profile of the first name that has one. Give the names in order of trust: the client's name
 * in sysfs, the first word of the sub-device's name, then the driver's name.
 */
export function findI2cProfile(names: string[]): I2cProfile | undefined {
  for (const name of names) {
    const profile = remembered(knownI2cProfiles, name, () =>
      I2C_PROFILES.find(({ models }) => models.test(name)),
    );
    if (profile !== undefined) return profile;
  }
  return undefined;
}

/** Takes a driver's name, or a chip's name that starts with it, as in "ov7670 0-0021". */
export function builtInMap(driver: string): RegisterMap | undefined {
  const name = driver.split(' ', 1)[0]!;
  const registers = LIBRARY.find((entry) => entry.driver === name)?.registers;
  return registers && { name, registers };
}
