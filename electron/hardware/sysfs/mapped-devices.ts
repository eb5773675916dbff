// Finds the receivers whose memory-mapped registers are known, and works out where those are.
import { FailureError, refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { REGISTER_BLOCKS, type RegisterBlockEntry } from '@shared/model/receivers/register-blocks';
import { readWholeReport } from '../reports/read-report';
import { KERNEL_REPORTS } from '../system/device-paths';
import { needsRoot } from '../system/explain';
import type { System } from '../system/system';
import type { DeviceNode } from './nodes';

const PLATFORM_DRIVERS = '/sys/bus/platform/drivers';
/** of_device_make_bus_id() names a device after the physical address of its first window. */
const ADDRESS_IN_NAME = /^([\da-f]{5,16})\.[\w-]+$/;
const IOMEM_RANGE = /^ *([\da-f]+)-([\da-f]+) : (.*)$/gm;

export interface MappedDevice {
  block: RegisterBlockEntry;
  /** The device's name in sysfs, such as `32e30000.mipi-csi`. */
  name: string;
  folder: string;
  /** The physical address of its registers. */
  base: bigint;
}

function devicesOf(system: System, driver: string, block: RegisterBlockEntry): MappedDevice[] {
  return system.list(`${PLATFORM_DRIVERS}/${driver}`).flatMap((name) => {
    const address = ADDRESS_IN_NAME.exec(name)?.[1];
    const folder = address && system.resolve(`${PLATFORM_DRIVERS}/${driver}/${name}`);
    if (!folder || block.compatible?.test(system.readText(`${folder}/modalias`) ?? '') === false)
      return [];
    return { block, name, folder, base: BigInt(`0x${address}`) };
  });
}

/** Lists the devices that a known receiver's driver is bound to. It reads only sysfs. */
export function listMappedDevices(system: System): MappedDevice[] {
  return system.list(PLATFORM_DRIVERS).flatMap((driver) => {
    const block = REGISTER_BLOCKS.find((each) => each.driver.test(driver));
    return block ? devicesOf(system, driver, block) : [];
  });
}

/** Whether one of these nodes belongs to the device, or to a device that it is part of. */
export function isAtNodes({ folder }: MappedDevice, nodes: readonly DeviceNode[]): boolean {
  return nodes.some(({ parent }) => `${folder}/`.startsWith(`${parent}/`));
}

/** Throws unless /proc/iomem has a window that starts at the device's address and is long enough. */
export function confirmWindow(system: System, device: MappedDevice, bytes: bigint): void {
  if (device.block.isUnclaimed) return;
  const ranges = [...readWholeReport(system, KERNEL_REPORTS.memory).matchAll(IOMEM_RANGE)].map(
    ([, first, last, owner]) => ({
      first: BigInt(`0x${first!}`),
      last: BigInt(`0x${last!}`),
      owner,
    }),
  );
  if (ranges.length > 0 && ranges.every(({ last }) => last === 0n))
    throw new FailureError(needsRoot(`${KERNEL_REPORTS.memory} hides its addresses`, 'EPERM'));
  const holdsRegisters = ({ first, last, owner }: (typeof ranges)[number]): boolean =>
    first === device.base && last - first + 1n >= bytes && owner !== 'System RAM';
  if (!ranges.some(holdsRegisters))
    throw refusal(
      `${KERNEL_REPORTS.memory} does not confirm that the registers of ${device.name} are at ${hex(device.base)}, so they are not read`,
    );
}
