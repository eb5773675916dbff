import type { Failure } from '@shared/base/failure';
import { hexDigits } from '@shared/base/numbers';
import { findI2cProfile, findProfile } from '@shared/chips/library';
import { busAddressInName, sameBusAddress, type BusAddress } from '@shared/model/bus-address';
import { blankCard, type FoundCard, type FoundChip } from './discovery';
import { explainOpen } from './explain';
import { baseName } from './sysfs';
import type { System } from './system';

export const I2C_DEVICES = '/sys/bus/i2c/devices';

export interface I2cClient extends BusAddress {
  /** Its sysfs folder. A chip that the user added may have none. */
  folder?: string;
  model?: string;
  /** The name of its bus. */
  adapter?: string;
  /** The driver that is bound to it. */
  driver?: string;
}

/** A chip with each way that is known to lead to it. */
export interface Attachment {
  name: string;
  v4l2?: FoundChip;
  client?: I2cClient;
}

export interface AttachedCard {
  card: FoundCard;
  chips: Attachment[];
}

export function busNode(bus: number): string {
  return `/dev/i2c-${bus}`;
}

/** What tells a bus from a later one with the same number. */
export function adapterIdentity(system: System, bus: number): string {
  const folder = `${I2C_DEVICES}/i2c-${bus}`;
  return `${system.resolve(folder) ?? ''} ${system.readText(`${folder}/name`) ?? ''}`;
}

function sysfsName({ bus, address }: BusAddress): string {
  return `${bus}-${hexDigits(address, 4)}`;
}

function describeClient(
  system: System,
  place: BusAddress,
  path = `${I2C_DEVICES}/${sysfsName(place)}`,
): I2cClient {
  const driver = system.resolve(`${path}/driver`);
  return {
    ...place,
    folder: system.resolve(path),
    model: system.readText(`${path}/name`),
    adapter: system.readText(`${I2C_DEVICES}/i2c-${place.bus}/name`),
    driver: driver && baseName(driver),
  };
}

export function listAdapterFolders(system: System): string[] {
  const buses = system.list(I2C_DEVICES).filter((entry) => /^i2c-\d+$/.test(entry));
  return buses.flatMap((entry) => system.resolve(`${I2C_DEVICES}/${entry}`) ?? []);
}

export function adapterFolder(system: System, bus: number): string | undefined {
  return system.resolve(`${I2C_DEVICES}/i2c-${bus}`);
}

export function listClients(system: System): I2cClient[] {
  const places = system.list(I2C_DEVICES).flatMap((entry) => busAddressInName(entry) ?? []);
  return places.map((place) => describeClient(system, place));
}

export function clientName(client: I2cClient): string {
  return `${client.driver ?? client.model ?? 'i2c'} ${sysfsName(client)}`;
}

function attach(system: System, card: FoundCard, v4l2: FoundChip): Attachment {
  const { name, kind } = v4l2.info;
  // The node has the name uncut, and leads to the client even where ACPI has named that otherwise.
  const node = card.nodes.find((each) => each.type === 'v4l-subdev' && each.name.startsWith(name));
  const place = kind === 'subdev' ? busAddressInName(node?.name ?? name) : undefined;
  const folder = node?.parent.includes('/i2c-') ? node.parent : undefined;
  return { name, v4l2, client: place && describeClient(system, place, folder) };
}

/** Touchpads and power controllers are on I2C too, and are no business of ours. */
function isKnownVideoChip(client: I2cClient): boolean {
  const names = [client.model ?? '', client.driver ?? ''];
  return Boolean(findI2cProfile(names) ?? findProfile('subdev', clientName(client), ''));
}

/**
 * Adds what sysfs knows of I2C chips to the cards, without touching any bus. Chips that belong
 * to no card go into a group of their own, unless `cardsOnly`.
 */
export function attachI2cClients(
  system: System,
  cards: FoundCard[],
  added: readonly BusAddress[],
  cardsOnly: boolean,
): AttachedCard[] {
  const attached = cards.map((card) => ({
    card,
    chips: card.chips.map((chip) => attach(system, card, chip)),
  }));
  const others: AttachedCard = { card: blankCard('i2c', [], 'Other I2C chips'), chips: [] };
  const named = added.map((place) => describeClient(system, place));
  for (const client of [...listClients(system), ...named]) {
    const listed = [...attached, others].flatMap(({ chips }) => chips);
    if (listed.some((chip) => chip.client && sameBusAddress(chip.client, client))) continue;
    const owner = attached.find(
      ({ card }) => card.parent && client.folder?.startsWith(`${card.parent}/`),
    );
    const belongs = owner ? client.model !== 'dummy' : !cardsOnly && isKnownVideoChip(client);
    if (belongs || named.includes(client))
      (owner ?? others).chips.push({ name: clientName(client), client });
  }
  return others.chips.length > 0 ? [...attached, others] : attached;
}

/** Why a bus cannot be used. */
export function busObstacle(system: System, bus: number): Failure | undefined {
  const node = busNode(bus);
  if (adapterFolder(system, bus) === undefined) {
    return {
      cause: `There is no I2C bus ${bus}`,
      errno: 'ENODEV',
      cure: '"i2cdetect -l" lists the buses.',
    };
  }
  if (system.resolve(node) === undefined) {
    return {
      cause: `There is no ${node}, since i2c-dev is not loaded`,
      errno: 'ENOENT',
      cure: 'Run "sudo modprobe i2c-dev".',
    };
  }
  if (system.mayUse(node)) return undefined;
  // Only trying gives the reason, and allows for capabilities.
  const descriptor = system.open(node);
  if (descriptor < 0) return explainOpen(node, -descriptor);
  system.close(descriptor);
  return undefined;
}
