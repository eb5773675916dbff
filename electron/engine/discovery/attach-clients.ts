// Matches the chips that V4L2 lists with their I2C clients in sysfs. One client is one chip, even
// if it has several sub-devices.
import { findEntry } from '@shared/chips/library';
import { busAddressInName, type AddedChip, type BusAddress } from '@shared/model/bus-address';
import { firstWord } from '@shared/model/find-chip';
import { CHIP_NAME_LENGTH } from '../../hardware/abi/debug';
import type { DeviceSurvey } from './device-survey';
import { blankCard, type FoundCard, type FoundChip } from './found-card';
import { findHiddenAddress } from '../../hardware/i2c/hidden-address';
import { clientAt, clientName, isAt, type I2cClient } from '../../hardware/i2c/clients';
import type { MappedDevice } from '../../hardware/sysfs/mapped-devices';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import type { System } from '../../hardware/system/system';

/** One physical chip, with its V4L2 sub-device or bridge and its I2C client, where known. */
export interface Attachment {
  name: string;
  v4l2?: FoundChip;
  /** The chip's other sub-devices, such as a sensor's binner and scaler. */
  siblings: FoundChip[];
  client?: I2cClient;
  /** Set if this chip is a receiver's memory-mapped registers. `v4l2` and `client` are then unset. */
  mapped?: MappedDevice;
}

export interface AttachedCard {
  card: FoundCard;
  chips: Attachment[];
}

/**
 * Sub-devices that were seen with their driver bound. A closed card's cached list still has them
 * after an unbind, and this set lets us drop them.
 */
const seenBound = new WeakSet<FoundChip>();

function sole<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}

class Attacher {
  private listed?: I2cClient[];
  private readonly byClient = new Map<I2cClient, Attachment>();

  constructor(
    private readonly system: System,
    private readonly survey: DeviceSurvey,
  ) {}

  /** Copies of the I2C clients from sysfs. This class fills in their addresses and chip types. */
  private get clients(): I2cClient[] {
    return (this.listed ??= this.survey.clients().map((client) => ({ ...client })));
  }

  attachListed(card: FoundCard): Attachment[] {
    return card.chips.flatMap((v4l2) => {
      const client = v4l2.info.kind === 'subdev' ? this.clientOf(card, v4l2) : undefined;
      if (!client) return [{ name: v4l2.info.name, v4l2, siblings: [] }];
      if (client.driver) seenBound.add(v4l2);
      else if (seenBound.has(v4l2)) return [];
      return this.join(client, v4l2, card);
    });
  }

  /** Adds the I2C clients that no card has listed. Returns the group of those with no card. */
  attachOthers(
    cards: AttachedCard[],
    added: readonly AddedChip[],
    cardsOnly: boolean,
  ): AttachedCard {
    const others: AttachedCard = { card: blankCard('i2c', [], 'Other I2C chips'), chips: [] };
    for (const client of this.clients) {
      if (client.address === undefined && client.entry)
        client.address = findHiddenAddress(this.system, client, this.clients);
    }
    const named = added.map((busAddress) => this.clientNamed(busAddress));
    for (const client of this.clients.filter((each) => !this.byClient.has(each))) {
      const isNamed = named.includes(client);
      const around = cards.find(
        ({ card }) => card.parent && client.folder?.startsWith(`${card.parent}/`),
      );
      // Skip unrelated I2C devices such as touchpads, and a card's dummy clients.
      if (!isNamed && (around ? client.model === 'dummy' : !client.entry)) continue;
      const owner = around ?? cards.find(({ card }) => this.feeds(client, card));
      if (owner || isNamed || !cardsOnly)
        (owner ?? others).chips.push({ name: clientName(client), client, siblings: [] });
    }
    return others;
  }

  /**
   * Returns the client for a chip that the user added. If the bus has one ACPI client of that chip
   * type with an unknown address, that client gets the user's address.
   */
  private clientNamed(busAddress: AddedChip): I2cClient {
    const entry = findEntry(busAddress.chip)?.name;
    const client = this.clientAtAddress(
      busAddress,
      (hidden) => entry !== undefined && hidden.entry === entry,
    );
    client.entry = entry ?? client.entry;
    return client;
  }

  private clientAtAddress(
    busAddress: BusAddress,
    mayBe: (hidden: I2cClient) => boolean,
  ): I2cClient {
    const known = this.clients.find((client) => isAt(client, busAddress));
    if (known) return known;
    const onBus = this.clients.filter(({ bus }) => bus.number === busAddress.bus);
    const hidden = sole(onBus.filter((client) => client.address === undefined && mayBe(client)));
    if (hidden) return Object.assign(hidden, { address: busAddress.address });
    const client = clientAt(this.system, busAddress);
    this.clients.push(client);
    return client;
  }

  private clientOf(card: FoundCard, chip: FoundChip): I2cClient | undefined {
    const node = this.nodeOf(card, chip);
    // Prefer the node's name from sysfs, since the debug ioctl truncates names.
    const name = node?.name ?? chip.info.name;
    const busAddress = busAddressInName(name);
    const own = node && this.clients.find(({ folder }) => folder === node.parent);
    if (own && busAddress?.bus === own.bus.number) own.address ??= busAddress.address;
    if (own) return own;
    if (busAddress)
      return this.clientAtAddress(busAddress, ({ driver }) => driver === firstWord(name));
    const entry = findEntry(name)?.name;
    if (entry === undefined || chip.info.readable) return undefined;
    return sole(this.clients.filter((client) => client.driver && client.entry === entry));
  }

  private nodeOf(card: FoundCard, chip: FoundChip): DeviceNode | undefined {
    const { name, readable } = chip.info;
    const isSubdev = ({ type }: DeviceNode): boolean => type === 'v4l-subdev';
    const asked = card.nodes.find((node) => isSubdev(node) && node.path === chip.node);
    if (asked) return asked;
    const hasName = (node: DeviceNode): boolean =>
      isSubdev(node) && node.name.slice(0, CHIP_NAME_LENGTH) === name;
    let nodes = card.nodes.filter(hasName);
    // With the -d option, the card's nodes do not include its sub-devices, so search all nodes.
    if (nodes.length === 0 && !busAddressInName(name)) nodes = this.survey.nodes().filter(hasName);
    const twins = card.chips.filter(({ info }) => info.name === name);
    if (nodes.length !== twins.length) return undefined;
    // Chips with the same name can be paired with nodes only by order. That guess is too risky for
    // a chip whose registers can be read.
    return twins.length > 1 && readable ? undefined : nodes[twins.indexOf(chip)];
  }

  /** Links a sub-device to its I2C client. Returns the client's `Attachment` only if it is new. */
  private join(client: I2cClient, v4l2: FoundChip, card: FoundCard): Attachment[] {
    const known = this.byClient.get(client);
    if (!known) {
      const { name } = v4l2.info;
      const hasAddressInName =
        busAddressInName(name) !== undefined || name.length >= CHIP_NAME_LENGTH;
      const attachment = {
        name: hasAddressInName ? name : clientName(client),
        v4l2,
        siblings: [],
        client,
      };
      this.byClient.set(client, attachment);
      return [attachment];
    }
    // Two cards can list the same chip, as cx88's video and MPEG functions do.
    if (!card.chips.includes(known.v4l2!)) return [];
    const [first, other] =
      v4l2.info.readable && !known.v4l2!.info.readable ? [v4l2, known.v4l2!] : [known.v4l2!, v4l2];
    Object.assign(known, { name: clientName(client), v4l2: first });
    known.siblings.push(other);
    return [];
  }

  /**
   * Whether the media graph links a client to a card's video node. For a sensor without a node of
   * its own, nothing else shows which receiver it belongs to.
   */
  private feeds(client: I2cClient, { nodes }: FoundCard): boolean {
    if (!client.driver) return false;
    return nodes
      .filter(({ type }) => type === 'video')
      .flatMap(({ path }) => this.survey.graph.upstreamOf(path))
      .some(({ name }) => {
        const busAddress = busAddressInName(name);
        return busAddress !== undefined && isAt(client, busAddress);
      });
  }
}

/**
 * Adds what sysfs knows of I2C chips to the cards, without touching any bus. Chips that belong
 * to no card go into a group of their own, unless `cardsOnly`.
 */
export function attachI2cClients(
  system: System,
  { cards, survey }: { cards: FoundCard[]; survey: DeviceSurvey },
  added: readonly AddedChip[],
  cardsOnly: boolean,
): AttachedCard[] {
  const attacher = new Attacher(system, survey);
  const attached = cards.map((card) => ({ card, chips: attacher.attachListed(card) }));
  const others = attacher.attachOthers(attached, added, cardsOnly);
  return others.chips.length > 0 ? [...attached, others] : attached;
}

/** Lists only the cards' bridge chips. A bridge is never an I2C client, so sysfs is not read. */
export function bridgesOf(cards: readonly FoundCard[]): AttachedCard[] {
  return cards.map((card) => ({
    card,
    chips: card.chips
      .filter(({ info }) => info.kind === 'bridge')
      .map((v4l2) => ({ name: v4l2.info.name, v4l2, siblings: [] })),
  }));
}
