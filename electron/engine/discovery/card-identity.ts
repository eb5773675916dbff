// Works out from sysfs what a card would answer to VIDIOC_QUERYCAP. This avoids opening a node,
// which can power or reset a chip.
import type { FoundCard } from './found-card';
import { MEDIA_DEVICES } from '../../hardware/media/topology';
import { baseName, V4L2_CLASS } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';
import type { Capabilities } from '../../hardware/v4l2/query';

type CardIdentity = Pick<Capabilities, 'driver' | 'card' | 'busInfo'>;

/** The longest text that each field of struct v4l2_capability holds. */
const LONGEST = { driver: 15, card: 31, busInfo: 31 };

/**
 * Builds a USB device's path as the kernel's usb_make_path() does. A root hub's serial number is
 * the name of its controller.
 */
function usbPath(system: System, folder: string): string {
  const hub = /^.*\/usb\d+(?=\/)/.exec(folder)?.[0];
  const ports = /^\d+-([\d.]+)/.exec(baseName(folder))?.[1];
  const controller = hub && system.readText(`${hub}/serial`);
  return controller && ports ? `usb-${controller}-${ports}` : '';
}

/**
 * Builds `bus_info` as media_set_bus_info() and the USB drivers do. Empty for other buses, which
 * have no convention.
 */
function busInfoOf(system: System, bus: string, folder: string): string {
  if (bus === 'platform') return `platform:${baseName(folder)}`;
  if (bus === 'pci') return `PCI:${baseName(folder)}`;
  return bus === 'usb' ? usbPath(system, folder) : '';
}

/**
 * Reads the model of a card's media device. Most drivers set it to the card's name, whereas each
 * video node has a name of its own.
 */
function mediaModelOf(system: System, folder: string): string | undefined {
  const entry = system
    .list(MEDIA_DEVICES)
    .find((name) => system.resolve(`${MEDIA_DEVICES}/${name}`) === `${folder}/${name}`);
  return entry && system.readText(`${MEDIA_DEVICES}/${entry}/model`);
}

export function identityOf(system: System, card: FoundCard): CardIdentity {
  const node = card.nodes.find(
    ({ type, parent }) => type !== 'v4l-subdev' && parent === card.parent,
  );
  if (card.askedNode !== undefined || !node) return card;
  system.executor.prefetch();
  const bus = baseName(
    system.resolve(`${V4L2_CLASS}/${baseName(node.path)}/device/subsystem`) ?? '',
  );
  return {
    driver: card.driver.slice(0, LONGEST.driver),
    card: (mediaModelOf(system, card.parent) ?? card.card).slice(0, LONGEST.card),
    busInfo: busInfoOf(system, bus, card.parent).slice(0, LONGEST.busInfo),
  };
}
