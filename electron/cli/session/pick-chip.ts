import { attempt, FailureError } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { effectiveMap } from '@shared/chips/effective-map';
import { findEntry } from '@shared/chips/library';
import { formatBusAddress, parseBusAddress, type BusAddress } from '@shared/model/bus-address';
import type { Chip } from '@shared/model/chip';
import { chipsNamed, findChip, firstWord, isChipIndex } from '@shared/model/find-chip';
import { allChips, type Card, type Inventory } from '@shared/model/inventory';
import type { RegisterMap } from '@shared/model/map/map';
import { withRulesOnly } from '@shared/model/map/write-rules';
import { powerProblem } from '@shared/model/power';
import type { SharedOptions } from '../input/options';
import { tell } from '../terminal/output';
import { nodesFedBy } from './pick-node';
import { LEFT_CLOSED, type Session } from './session';
import { cureText } from '../terminal/failure-text';

/** Suggests a known chip if the user probably gave its 8-bit address, or left out the `0x`. */
function suggestIntendedChip(chips: Chip[], { bus, address }: BusAddress): void {
  const chipAt = (at: number): Chip | undefined =>
    chips.find(({ i2c }) => i2c?.bus === bus && i2c.address === at);
  // The requested address is always listed by now. With no known chip there, its name is "i2c ...".
  const own = chipAt(address);
  if (own && (own.entry !== undefined || firstWord(own.name) !== 'i2c')) return;
  const [withoutDirectionBit, takenAsHex] = [address / 2, parseInt(String(address), 16)];
  const meant = chipAt(withoutDirectionBit) ?? chipAt(takenAsHex);
  if (!meant?.i2c) return;
  const busAddress = formatBusAddress(meant.i2c);
  tell(`no chip is known at ${hex(address)}; did you mean ${busAddress}, ${meant.name}?`);
}

/**
 * True if the named chip might be on this card, whose chips could not be listed. Without
 * CONFIG_VIDEO_ADV_DEBUG (ENOTTY), sysfs still names every I2C chip, so only bridges are missing.
 */
function mayHide({ failure, driver, name: cardName }: Card, name: string): boolean {
  if (!failure) return false;
  const lacksOnlyBridges = failure.errno === 'ENOTTY' || failure.refused;
  if (!lacksOnlyBridges || isChipIndex(name)) return true;
  const word = firstWord(name).toLowerCase();
  const isBridge = !failure.refused && findEntry(name)?.kind === 'bridge';
  return isBridge || [driver, firstWord(cardName)].some((each) => each.toLowerCase() === word);
}

export function tellClosedCards({ cards }: Inventory): void {
  for (const { name, closed } of cards) {
    if (closed?.effect)
      tell(`${name}: opening it ${closed.effect}; to open it anyway, add -d ${closed.node}`);
  }
}

export async function findNamedChip(session: Session, name: string): Promise<Chip> {
  const { via, chip, device } = session.options;
  const inventory = await session.engine.call('lookFor', { name, via, chip, device });
  session.inventory = inventory;
  const busAddress = parseBusAddress(name);
  if (busAddress) suggestIntendedChip(allChips(inventory), busAddress);
  const found = attempt(() => findChip(allChips(inventory), name));
  if (found.ok) return found.value;
  if (via === 'i2c') tell(`${LEFT_CLOSED}; give any other as BUS:ADDR`);
  else if (chipsNamed(allChips(inventory), name).length === 0) tellClosedCards(inventory);
  // The chip may be on a card whose chips could not be listed. If so, report that card's failure.
  const hidden = inventory.cards.find((card) => mayHide(card, name))?.failure;
  if (!hidden) throw new FailureError(found.failure);
  tell(`${found.failure.cause}. ${cureText(found.failure) ?? ''}`);
  throw new FailureError(hidden);
}

let loadedMap: Promise<RegisterMap> | undefined;

export function loadMapOption({ map: file }: SharedOptions): Promise<RegisterMap> | undefined {
  if (file !== undefined)
    loadedMap ??= import('../input/map-file').then(({ loadMap }) => loadMap(file));
  return loadedMap;
}

export interface PickedChip {
  chip: Chip;
  map: RegisterMap;
}

/**
 * Finds the chip that the user named, and configures it from global options such as `--via`. It
 * does not check that the chip's registers are accessible.
 */
export async function describeChip(session: Session, name: string): Promise<PickedChip> {
  const loaded = await loadMapOption(session.options);
  const { key, entry: found } = await findNamedChip(session, name);
  const { via, step, addressBits, valueBits, byteOrder, burst, pageRegister } = session.options;
  const entry = session.options.chip ?? found;
  const map = effectiveMap(entry, loaded);
  const format = { step, addressBits, valueBits, byteOrder, burst };
  session.inventory = await session.engine.call('configure', {
    chips: { [key]: { via, chip: entry, pageRegister, ...format } },
    maps: loaded && { [key]: { loaded: withRulesOnly(loaded.registers) } },
  });
  const chip = allChips(session.inventory).find((candidate) => candidate.key === key)!;
  if (chip.profile && Object.values(format).some((value) => value !== undefined)) {
    tell(`the ${chip.profile} profile applies, so the options for chips without one are not used`);
  }
  if (pageRegister !== undefined && pageRegister !== chip.paging?.selector?.address)
    tell(`the library knows the pages of ${chip.name}, so --page-register is not used`);
  return { chip, map };
}

/** Like `describeChip`, but throws if the registers are inaccessible, and prints chip warnings. */
export async function pickChip(session: Session, name: string): Promise<PickedChip> {
  const { chip, map } = await describeChip(session, name);
  if (!chip.readable && !chip.writable && chip.blocker) {
    // A chip without a node of its own may have debug callbacks that only its receiver reaches.
    if (chip.routes.length === 1 && chip.i2c?.driver) tellClosedCards(session.inventory);
    throw new FailureError(chip.blocker);
  }
  for (const note of chip.notes) {
    if (note.warns) tell(`note: ${note.text}`);
  }
  return { chip, map };
}

/** Starts a stream that ends with the engine. */
export async function holdStream({ engine }: Session, node: string): Promise<void> {
  await engine.call('startStream', { node });
  tell(`streaming from ${node}, which no other program can do meanwhile`);
}

/** Starts a stream from the chip if `--keep-streaming` was given. */
export async function keepStreaming(session: Session, chip: Chip): Promise<void> {
  if (session.options.keepStreaming)
    await holdStream(session, (await nodesFedBy(session, chip))[0]!);
}

/**
 * Powers the chip up if `--keep-powered` or `--keep-streaming` was given. Call it after all input
 * checks, so that a refused command does not power anything.
 */
export async function powerChip(session: Session, chip: Chip, writes = false): Promise<void> {
  const { engine, options } = session;
  if (!options.keepPowered && !options.keepStreaming) return;
  if (writes && (powerProblem(chip.power) || chip.power?.by)) {
    tell('note: the chip sleeps again when this command ends, and may then lose what was written');
  }
  await keepStreaming(session, chip);
  if (!options.keepPowered) return;
  // Keeping a receiver powered is refused if only a stream starts its clocks, and then needless.
  const needsStream = chip.power?.by === 'stream';
  if (needsStream && chip.power?.isUnheld && options.keepStreaming) return;
  if (needsStream && !options.keepStreaming && !chip.power?.isUnheld)
    tell('note: on this board --keep-powered may not power the chip; --keep-streaming does');
  if (chip.power) await engine.call('keepPowered', { chip: chip.key, keep: true });
  else tell('this driver has no runtime power management, so --keep-powered does nothing');
}
