import { PCI_BRIDGES } from './bridges/pci';
import { USB_AND_PLATFORM_BRIDGES } from './bridges/usb-and-platform';
import { ANALOG_DECODERS } from './decoders/analog';
import { HDMI_AND_CSI_CHIPS } from './decoders/hdmi-and-csi';
import { DEMO_CHIPS } from './demo/demo-chips';
import type { Entries } from './entry/chip-entry';
import { FLASHES, LENSES } from './others/lenses-and-flashes';
import { OUTPUTS_AND_AUDIO } from './others/outputs-and-audio';
import { SERIALISERS } from './others/serialisers';
import { OMNIVISION_SENSORS } from './sensors/omnivision';
import { ONSEMI_SENSORS } from './sensors/onsemi';
import { OTHER_SENSORS } from './sensors/others';
import { SONY_SENSORS } from './sensors/sony';

export const ENTRIES_BY_KIND = {
  sensor: { ...SONY_SENSORS, ...OMNIVISION_SENSORS, ...ONSEMI_SENSORS, ...OTHER_SENSORS },
  decoder: ANALOG_DECODERS,
  receiver: HDMI_AND_CSI_CHIPS,
  serialiser: SERIALISERS,
  lens: LENSES,
  flash: FLASHES,
  other: OUTPUTS_AND_AUDIO,
  bridge: { ...PCI_BRIDGES, ...USB_AND_PLATFORM_BRIDGES },
  demo: DEMO_CHIPS,
} satisfies Record<string, Entries>;

export type ChipKind = keyof typeof ENTRIES_BY_KIND;

/** The kinds whose chips all have an I2C profile, with a heading for each. */
export const I2C_KINDS: Partial<Record<ChipKind, string>> = {
  sensor: 'Sensors',
  decoder: 'Analogue decoders',
  receiver: 'HDMI receivers and CSI-2 bridges',
  serialiser: 'Serialisers and deserialisers',
  lens: 'Lenses',
  flash: 'Flashes',
};
