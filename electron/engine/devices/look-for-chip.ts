// Finds a chip by the user's name for it, opening only the nodes that may lead to that chip.
import { findProfile } from '@shared/chips/library';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { parseBusAddress } from '@shared/model/bus-address';
import type { Chip, Route } from '@shared/model/chip';
import { chipsNamed, firstWord, isChipIndex } from '@shared/model/find-chip';
import { allChips, type Inventory } from '@shared/model/inventory';
import { findRegisterBlock } from '@shared/model/receivers/register-blocks';
import type { FoundCard } from '../discovery/found-card';
import { clientName, describeBus, busAddressOf } from '../../hardware/i2c/clients';
import { baseName } from '../../hardware/sysfs/nodes';
import type { Catalog } from './catalog';

function found(catalog: Catalog, name: string): Chip[] {
  return chipsNamed(allChips(catalog.inventory), name);
}

/**
 * Opens the cards' nodes. Opening a radio node may retune it, so those need `withRadios`, which is
 * for when the -d option has limited the scan to one node.
 */
function openAll(catalog: Catalog, cards: readonly FoundCard[], withRadios = false): void {
  const nodes = cards.flatMap((card) => card.nodes);
  catalog.openCards(
    nodes.filter(({ type }) => withRadios || type !== 'radio').map(({ path }) => path),
  );
}

function awaitsChoice(catalog: Catalog, { nodes }: FoundCard): boolean {
  return nodes.some((node) => catalog.awaitsChoice(node));
}

/**
 * Opens the one receiver that awaits the user's choice, for a request that only a receiver can serve.
 * Among several, the request does not say which is meant, so none is opened.
 */
function openSoleReceiver(catalog: Catalog, cards: readonly FoundCard[]): void {
  const receivers = cards.filter((card) => awaitsChoice(catalog, card));
  if (receivers.length === 1 && receivers[0]!.closed) openAll(catalog, receivers);
}

function isWithin(folder: string | undefined, { parent }: FoundCard): boolean {
  return parent !== '' && folder?.startsWith(`${parent}/`) === true;
}

/** Finds cards by a bridge's name, which is its driver and device, as in "em28xx 1-1:1.0". */
function cardsOfBridge(cards: readonly FoundCard[], name: string): FoundCard[] {
  const [driver = '', ...rest] = name.toLowerCase().split(' ');
  const ofDriver = cards.filter((card) =>
    [card.driver, firstWord(card.card), baseName(card.parent)].some(
      (each) => each.toLowerCase() === driver,
    ),
  );
  const ofDevice = ofDriver.filter(({ parent }) => rest.includes(baseName(parent).toLowerCase()));
  return ofDevice.length > 0 ? ofDevice : ofDriver;
}

/**
 * Opens the harmless receivers one by one, and returns whether the chip is then reachable through
 * V4L2. Other cards do not use chips from elsewhere on the board.
 */
function searchReceivers(catalog: Catalog, name: string): boolean {
  return catalog.cards
    .filter((card) => card.closed && card.nodes[0]!.isOfSoc && !awaitsChoice(catalog, card))
    .some((card) => {
      catalog.openCards([card.closed!.node]);
      return found(catalog, name).some(({ routes }) => routes.length > 1);
    });
}

function openRouteTo(catalog: Catalog, chip: Chip, name: string, via?: Route): void {
  const bus = chip.i2c && describeBus(catalog.system, chip.i2c.bus).folder;
  const owners = catalog.cards.filter((card) => isWithin(bus, card));
  // Do not open a receiver only because this sensor feeds it: opening may power the sensor.
  const isPartOfCard = !chip.routes.some(({ route }) => route === 'i2c') || owners.length > 0;
  const { card } = catalog.target(chip.key).supply;
  const cardNode = isPartOfCard && !awaitsChoice(catalog, card) ? card.closed?.node : undefined;
  const ownNode = chip.routes.find(({ route }) => route === 'v4l2')?.node;
  const nodes = [cardNode, ownNode].filter((node) => node !== undefined);
  if (nodes.length > 0) return void catalog.openCards(nodes);
  if (owners.length > 0) return openAll(catalog, owners);
  // An unknown driver may have debug callbacks, which may be the only route to its chip.
  const mayHaveCallbacks = findProfile('subdev', chip.name, '') ?? chip.profile === undefined;
  if (via !== 'v4l2' && !(chip.i2c?.driver !== undefined && mayHaveCallbacks)) return;
  if (!searchReceivers(catalog, name) && via === 'v4l2')
    openSoleReceiver(catalog, card.closed ? [card] : catalog.cards);
}

/**
 * Adds the I2C clients with this name that belong to no card. Discovery lists such clients by
 * itself only if they are known video chips.
 */
function addLooseClients(catalog: Catalog, name: string): void {
  const survey = catalog.survey!;
  const named = survey.clients().filter((client) => {
    const spellings = [clientName(client), firstWord(clientName(client))];
    return spellings.some((each) => each.toLowerCase() === name.toLowerCase());
  });
  const parents = new Set(survey.nodes().map(({ parent }) => `${parent}/`));
  const loose = named.filter(
    ({ folder }) => ![...parents].some((each) => folder?.startsWith(each)),
  );
  const busAddresses = loose.flatMap((client) => busAddressOf(client) ?? []);
  if (busAddresses.length > 0) catalog.addChips(busAddresses);
}

export function lookForChip(
  catalog: Catalog,
  { name, via, chip, device }: PayloadOf<EngineCalls['lookFor']>,
): Inventory {
  const busAddress = parseBusAddress(name);
  const opensDevice = device !== undefined && via !== 'i2c';
  // Narrow the list only for a command's first chip, since a later lookup still needs the earlier
  // chips. Do not narrow for a bus address, which may be a typo for another chip's.
  catalog.narrowTo(catalog.hasScanned || busAddress ? undefined : name);
  if (!catalog.hasScanned) catalog.scan(device, opensDevice ? 'all' : 'none');
  if (busAddress) catalog.addChips([{ ...busAddress, chip }]);
  if (findRegisterBlock(firstWord(name).toLowerCase())) return catalog.addReceivers();
  const isIndex = isChipIndex(name);
  const known = isIndex ? [] : found(catalog, name);
  if (via === 'i2c' && !isIndex) {
    if (known.length === 0) addLooseClients(catalog, name);
  } else if (catalog.isLimitedToOneNode) {
    openAll(catalog, catalog.cards, true);
  } else if (known.length === 1) {
    openRouteTo(catalog, known[0]!, name, via);
  } else if (known.length === 0) {
    if (!isIndex) openAll(catalog, cardsOfBridge(catalog.cards, name));
    const unguarded = catalog.cards.filter((card) => !awaitsChoice(catalog, card));
    if (isIndex || found(catalog, name).length === 0) openAll(catalog, unguarded);
    if (isIndex && found(catalog, name).length === 0) openSoleReceiver(catalog, catalog.cards);
  }
  // Without exactly one match, the caller's error message lists all chips, so describe them all.
  if (found(catalog, name).length !== 1) catalog.narrowTo(undefined);
  return catalog.inventory;
}
