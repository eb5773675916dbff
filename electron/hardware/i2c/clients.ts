// Reads I2C buses and their clients from sysfs. Nothing in this file makes a bus transfer.
import type { Failure } from '@shared/base/failure';
import { hex, hexDigits } from '@shared/base/numbers';
import { findEntry } from '@shared/chips/library';
import { busAddressInName, type BusAddress } from '@shared/model/bus-address';
import type { I2cState } from '@shared/model/kernel-state';
import { explainOpen } from '../system/explain';
import { BUS_ENTRY, I2C_DEVICES } from '../sysfs/bus-folders';
import { baseName } from '../sysfs/nodes';
import type { System } from '../system/system';

export interface I2cBus {
  number: number;
  /** The sysfs folder of the bus. `folder` and `name` are both unset if the bus does not exist. */
  folder?: string;
  name?: string;
}

export interface I2cClient {
  bus: I2cBus;
  /** The 7-bit bus address. Unset for a client with an ACPI name, where sysfs does not show it. */
  address?: number;
  /** The client's name in sysfs, such as `10-001a` or `i2c-INT3474:01`. */
  sysfsName: string;
  /** The client's sysfs folder. A chip that the user added by bus address may have none. */
  folder?: string;
  model?: string;
  /** The name of the driver that is bound to the client. */
  driver?: string;
  /** The name of the matching entry in the chip library. */
  entry?: string;
}

export function busNode(bus: number): string {
  return `/dev/i2c-${bus}`;
}

export function describeBus(system: System, number: number): I2cBus {
  const path = `${I2C_DEVICES}/i2c-${number}`;
  return { number, folder: system.resolve(path), name: system.readText(`${path}/name`) };
}

/** A key that distinguishes a bus from a later one that reuses its number. */
export function busIdentity({ folder = '', name = '' }: I2cBus): string {
  return `${folder} ${name}`;
}

function clientNameAt({ bus, address }: BusAddress): string {
  return `${bus}-${hexDigits(address, 4)}`;
}

/**
 * The ACPI IDs or device-tree `compatible` strings in a client's modalias, which looks like
 * `of:NsensorT(null)Ca,bCc,d`. These are fallbacks for finding the chip in the library.
 */
function firmwareNames(system: System, path: string): string[] {
  const alias = system.readText(`${path}/modalias`) ?? '';
  if (alias.startsWith('acpi:')) return alias.split(':').slice(1);
  return alias.startsWith('of:') ? alias.split(/C(?=[a-z])/).slice(1) : [];
}

function describeClient(
  system: System,
  sysfsName: string,
  busOf: (number: number) => I2cBus,
): I2cClient | undefined {
  const path = `${I2C_DEVICES}/${sysfsName}`;
  const busAddress = busAddressInName(sysfsName);
  const folder = system.resolve(path);
  const bus = busAddress?.bus ?? /\/i2c-(\d+)\/[^/]+$/.exec(folder ?? '')?.[1];
  if (bus === undefined) return undefined;
  const driverFolder = system.resolve(`${path}/driver`);
  const driver = driverFolder && baseName(driverFolder);
  const model = system.readText(`${path}/name`);
  const entry = findEntry(model, driver) ?? findEntry(...firmwareNames(system, path));
  const address = busAddress?.address;
  return { bus: busOf(Number(bus)), address, sysfsName, folder, model, driver, entry: entry?.name };
}

/**
 * Describes the client at a bus address. If sysfs has none there, only the address is filled in.
 */
export function clientAt(system: System, busAddress: BusAddress): I2cClient {
  return describeClient(system, clientNameAt(busAddress), (bus) => describeBus(system, bus))!;
}

/** Lists the I2C clients with a 7-bit address, including ACPI clients whose address is hidden. */
export function listClients(system: System): I2cClient[] {
  const buses = new Map<number, I2cBus>();
  const busOf = (number: number): I2cBus => {
    if (!buses.has(number)) buses.set(number, describeBus(system, number));
    return buses.get(number)!;
  };
  const isClient = (name: string): boolean =>
    name.startsWith('i2c-') ? !BUS_ENTRY.test(name) : busAddressInName(name) !== undefined;
  return system
    .list(I2C_DEVICES)
    .filter(isClient)
    .flatMap((name) => describeClient(system, name, busOf) ?? []);
}

export function i2cState(system: System): I2cState {
  const buses = system.list(I2C_DEVICES).filter((entry) => BUS_ENTRY.test(entry));
  const unbound = listClients(system).filter(({ driver }) => driver === undefined);
  return {
    buses: buses.length,
    hasNodes: buses.some((bus) => system.resolve(`/dev/${bus}`) !== undefined),
    unbound: unbound.map(clientName),
  };
}

export function busAddressOf({ bus, address }: I2cClient): BusAddress | undefined {
  return address === undefined ? undefined : { bus: bus.number, address };
}

export function isAt(client: I2cClient, { bus, address }: BusAddress): boolean {
  return client.bus.number === bus && client.address === address;
}

/** Names a client as its driver would name the V4L2 sub-device, such as `imx219 10-0010`. */
export function clientName(client: I2cClient): string {
  const { driver, model, entry, sysfsName } = client;
  const busAddress = busAddressOf(client);
  const isFromAcpi = sysfsName.startsWith('i2c-');
  const kind = driver ?? (isFromAcpi ? entry : undefined) ?? model ?? 'i2c';
  return `${kind} ${busAddress ? clientNameAt(busAddress) : sysfsName}`;
}

/** The reason why an I2C bus cannot be used, or undefined if it can. */
export function busObstacle(system: System, bus: I2cBus): Failure | undefined {
  const node = busNode(bus.number);
  if (bus.folder === undefined) {
    return {
      cause: `There is no I2C bus ${bus.number}`,
      errno: 'ENODEV',
      cure: '"i2cdetect -l" lists the buses.',
    };
  }
  if (system.mayUse(node)) return undefined;
  if (system.resolve(node) === undefined) {
    return {
      cause: `There is no ${node}, since i2c-dev is not loaded`,
      errno: 'ENOENT',
      cure: 'Run "sudo modprobe i2c-dev".',
    };
  }
  // Try to open the node: that gives the exact errno, and may succeed thanks to a capability.
  const descriptor = system.open(node);
  if (descriptor < 0) return explainOpen(node, -descriptor);
  system.close(descriptor);
  return undefined;
}

/** The reason why a client on a usable bus cannot be reached, or undefined if it can. */
export function clientObstacle(system: System, client: I2cClient): Failure | undefined {
  const { bus, address, sysfsName, entry, model } = client;
  if (address === undefined) {
    return {
      cause: `The kernel does not report the bus address of ${sysfsName}`,
      cure: `Take it from the ACPI tables or the schematic, and give it as ${bus.number}:ADDR.`,
      suggestion: entry,
      refused: true,
      fix: 'giveAddress',
    };
  }
  if (model !== undefined || bus.folder === undefined) return undefined;
  if (system.resolve(`${bus.folder}/atr_device`) === undefined) return undefined;
  return {
    cause: `Bus ${bus.number} lies behind an address translator, which passes only the kernel's own clients`,
    errno: 'ENXIO',
    cure: `Register the chip as a client: "echo chip ${hex(address)} | sudo tee ${I2C_DEVICES}/i2c-${bus.number}/new_device".`,
  };
}
