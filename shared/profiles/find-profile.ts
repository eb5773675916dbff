import { DECODER_PROFILES } from './decoders';
import { DEMO_PROFILES } from './demo';
import { OTHER_BRIDGE_PROFILES } from './other-bridges';
import { OTHER_SUBDEV_PROFILES } from './other-subdevs';
import { PCI_BRIDGE_PROFILES } from './pci-bridges';
import type { Profile } from './profile';
import { SENSOR_PROFILES } from './sensors';

export const PROFILES: Profile[] = [
  ...SENSOR_PROFILES,
  ...DECODER_PROFILES,
  ...OTHER_SUBDEV_PROFILES,
  ...PCI_BRIDGE_PROFILES,
  ...OTHER_BRIDGE_PROFILES,
  ...DEMO_PROFILES,
];

/** The first profile that fits. Both names are as VIDIOC_DBG_G_CHIP_INFO reports them. */
export function findProfile(
  kind: 'bridge' | 'subdev',
  name: string,
  firstBridgeName: string,
): Profile | undefined {
  return PROFILES.find(
    (profile) =>
      profile.kind === kind &&
      profile.name.test(name) &&
      (profile.firstBridge?.test(firstBridgeName) ?? true),
  );
}
