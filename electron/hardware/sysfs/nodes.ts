import { refusal } from '@shared/base/failure';
import { once } from '@shared/base/once';
import { quote } from '@shared/base/text';
import type { System } from '../system/system';
import { listBusFolders } from './bus-folders';

export const V4L2_CLASS = '/sys/class/video4linux';

/** The types of V4L2 node, in order of preference for reaching a card's chips. */
const NODE_TYPES = ['video', 'vbi', 'v4l-touch', 'swradio', 'radio', 'v4l-subdev'] as const;

export interface DeviceNode {
  path: string;
  type: (typeof NODE_TYPES)[number];
  number: number;
  name: string;
  /** The sysfs folder of the device that the node belongs to. */
  parent: string;
  /** The name of the driver that is bound to the `parent` device. */
  driver: string;
  /**
   * The device is a block of an SoC, whose sensors are elsewhere on the board. A card on USB or PCI
   * is not, and neither is one that has an I2C bus of its own for its chips.
   */
  isOfSoc: boolean;
}

type Owner = Pick<DeviceNode, 'driver' | 'isOfSoc'>;

/** Matches the sysfs folder of a USB, PCI or virtual device. */
const NOT_ON_SOC = /\/usb\d+\/|\/[\da-f]{4,}:[\da-f]{2}:[\da-f]{2}\.\d$|\/video4linux\//;

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/**
 * A module that registers its own platform device may bind no driver to it. The device is named
 * after the module, so that name serves as the driver's.
 */
function moduleOf(folder: string): string {
  return /^\/sys\/devices\/platform\/([^/]+?)(\.\d+(\.auto)?)?$/.exec(folder)?.[1] ?? '';
}

/** Describes one node from sysfs. `owners` caches what a card's many nodes have in common. */
function describeNode(
  system: System,
  entry: string,
  owners: Map<string, Owner>,
  buses: () => string[],
): DeviceNode[] {
  const [, prefix, number] = /^(\D.*?)(\d+)$/.exec(entry) ?? [];
  const type = NODE_TYPES.find((candidate) => candidate === prefix);
  if (!type) return [];
  const folder = `${V4L2_CLASS}/${entry}`;
  const parent = system.resolve(`${folder}/device`) ?? folder;
  const owner = owners.get(parent) ?? {
    driver: baseName(system.resolve(`${folder}/device/driver`) ?? '') || moduleOf(parent),
    isOfSoc: !NOT_ON_SOC.test(parent) && !buses().some((bus) => bus.startsWith(`${parent}/`)),
  };
  owners.set(parent, owner);
  return [
    {
      path: `/dev/${entry}`,
      type,
      number: Number(number),
      name: system.readText(`${folder}/name`) ?? entry,
      parent,
      ...owner,
    },
  ];
}

/** Expands a number N to /dev/videoN. Any other text is already a path. */
function devicePath(device: string): string {
  return /^\d+$/.test(device) ? `/dev/video${device}` : device;
}

/**
 * Lists all V4L2 nodes, or only `device`, from sysfs without opening any. Sorted by `NODE_TYPES`.
 */
export function listNodes(system: System, device?: string): DeviceNode[] {
  const only = device && baseName(system.resolve(devicePath(device)) ?? '');
  const owners = new Map<string, Owner>();
  const buses = once(() => listBusFolders(system));
  return system
    .list(V4L2_CLASS)
    .filter((entry) => only === undefined || entry === only)
    .flatMap((entry) => describeNode(system, entry, owners, buses))
    .sort((a, b) => NODE_TYPES.indexOf(a.type) - NODE_TYPES.indexOf(b.type) || a.number - b.number);
}

export function requireNode(system: System, device: string): void {
  if (listNodes(system, device).length > 0) return;
  const path = devicePath(device);
  const cause = system.resolve(path)
    ? `${quote(path)} is not a V4L2 device node`
    : `There is no device ${quote(path)}`;
  const known = listNodes(system).map((node) => node.path);
  throw refusal(cause, `V4L2 nodes here: ${known.join(', ') || 'none'}.`);
}

export function kernelRelease(system: System): string {
  return (
    system.readText('/proc/sys/kernel/osrelease') ??
    system.readText('/proc/version')?.split(' ')[2] ??
    'unknown'
  );
}

const CAP_SYS_ADMIN = 21n;

/**
 * Whether the process has CAP_SYS_ADMIN outside any user namespace, which the V4L2 register ioctls
 * require. Reads /proc, and makes no ioctl.
 */
export function hasSysAdmin(system: System): boolean {
  const effective = /^CapEff:\s*([0-9a-f]+)$/m.exec(system.readText('/proc/self/status') ?? '');
  // Without /proc, assume that it has. The first register access will fail if it does not.
  if (!effective) return true;
  const userMap = system.readText('/proc/self/uid_map');
  const inUserNamespace = userMap !== undefined && !/^0\s+0\s+4294967295$/.test(userMap);
  return !inUserNamespace && ((BigInt(`0x${effective[1]!}`) >> CAP_SYS_ADMIN) & 1n) === 1n;
}
