import type { Failure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import type { I2cProfile } from '@shared/chips/entry/i2c-profile';
import { findEntry } from '@shared/chips/library';
import { buildLayout, type LayoutFacts } from '@shared/model/address-layout';
import { isEeprom, LAST_ADDRESS } from '@shared/model/bus-address';
import type { ChipNote } from '@shared/model/chip';
import type { Paging } from '@shared/model/paging';
import type { WireFormat } from '@shared/model/wire-format';
import { busNode, clientAt, clientObstacle, type I2cClient } from '../../../hardware/i2c/clients';
import { refusingSwitcher } from '../../ports/page-switcher';
import {
  blocked,
  NO_PROFILE,
  PAGE_RACE,
  plain,
  warning,
  type RouteContext,
  type RouteDefinition,
  type RouteOption,
} from '../../ports/route-option';
import { SelectorSwitcher } from '../../ports/selector-switcher';
import { MapSwitcher } from './map-switcher';
import { I2cWire } from './wire';

const WIDTH_UNKNOWN: Failure = {
  cause: "The width of this chip's register addresses is unknown",
  cure: 'The width is never guessed, since a 16-bit read is a write to an 8-bit chip. Name the chip, or give the width from its datasheet.',
  refused: true,
  fix: 'describe',
};

/**
 * A placeholder for a chip whose register address width is unknown. It has no address ranges, so no
 * access uses it.
 */
const NO_FORMAT: WireFormat & LayoutFacts = {
  addressBytes: 0,
  byteOrder: 'big',
  autoIncrement: false,
  ranges: [],
};

/**
 * Builds a chip's I2C format (address width, byte order, ranges) from the user's settings, when the
 * built-in chip library has none. Returns undefined if the settings lack the address width.
 */
function describedChip({ settings, entry }: RouteContext): (WireFormat & LayoutFacts) | undefined {
  const { addressBits, valueBits = 8, step = 1, byteOrder = 'big', burst = false } = settings;
  if (addressBits === undefined) return undefined;
  const [debugProfile] = entry?.debug ?? [];
  return {
    addressBytes: addressBits / 8,
    byteOrder,
    // Allow bursts only if the address step equals the value size. Otherwise it is unclear how far
    // the chip auto-increments.
    autoIncrement: burst && step === valueBits / 8,
    ranges: buildLayout('subdev', undefined, { addressBits, valueBits, step }).reach,
    readHazards: debugProfile?.quirks.includes('paged') ? [] : debugProfile?.readHazards,
  };
}

function i2cNotes(
  { driver }: I2cClient,
  profile: I2cProfile | undefined,
  paging?: Paging,
): ChipNote[] {
  const notes = profile ? (profile.notes ?? []).map(plain) : [NO_PROFILE];
  if (driver) notes.push(warning(`The ${driver} driver owns this chip, and may overwrite edits.`));
  if (driver && profile?.stopBeforeRead) {
    notes.push(
      warning(
        "Address and value travel separately. If the driver uses the chip in between, either may get another register's value.",
      ),
    );
  }
  if (paging?.selector) notes.push(PAGE_RACE);
  return notes;
}

/**
 * Returns why this chip's pages must not be switched, if there is a reason. Even a read of a page
 * writes the selector, which can harm an EEPROM or confuse the driver.
 */
function whyNotSwitched(
  { driver = '', address = 0 }: I2cClient,
  paging: Paging,
): Failure | undefined {
  const isDriversOwn = findEntry(driver)?.paging === paging;
  if (isEeprom({ address }) && !isDriversOwn) {
    return {
      cause: `Selecting a page is a write, and ${hex(address)} is an address that EEPROMs have`,
      errno: 'EPERM',
      cure: 'Write the page register yourself, and use plain addresses.',
    };
  }
  if (!isDriversOwn || !paging.selector?.mayBeWriteOnly) return undefined;
  return {
    cause: `The ${driver} driver remembers the selected page, and the selector may be write-only, so that page could not be restored`,
    errno: 'EBUSY',
    cure: 'Unbind the driver first.',
  };
}

function connect(
  client: I2cClient,
  format: WireFormat,
  paging: Paging | undefined,
  { descriptors: { system }, buses, explainSilence, pageGuesses }: RouteContext,
): ReturnType<RouteOption['connect']> {
  const { bus, address: own = 0 } = client;
  const chip = { bus, adapter: buses.adapterOf(bus), format, explainSilence };
  const wireAt = (address: number): I2cWire =>
    new I2cWire({ ...chip, address, pointerSize: system.pointerSize });
  const wire = wireAt(own);
  if (!paging) return { wire };
  if (paging.selector) {
    const reason = whyNotSwitched(client, paging);
    return {
      wire,
      switcher: reason
        ? refusingSwitcher(wire, reason)
        : new SelectorSwitcher(wire, paging, pageGuesses),
    };
  }
  // The I2C addresses of a chip's extra register maps are read from the chip. Check each one, so
  // that a wrong value cannot lead to another chip.
  const mapAt = (address: number): I2cWire | undefined => {
    const { model } = clientAt(system, { bus: bus.number, address });
    // A reserved I2C address is accepted only if a driver has claimed it, as adv748x claims 0x79.
    const isFree = model === 'dummy' || (model === undefined && address <= LAST_ADDRESS);
    return isFree && address !== own ? wireAt(address) : undefined;
  };
  return { wire, switcher: new MapSwitcher(wire, paging, pageGuesses, mapAt) };
}

export const i2cRoute: RouteDefinition = { route: 'i2c', title: 'I2C', find };

function find(context: RouteContext): RouteOption | undefined {
  const { descriptors, entry } = context;
  const { client } = context.attachment;
  if (!client) return undefined;
  const { bus } = client;
  const profile = entry?.i2c;
  const known = profile ?? describedChip(context);
  const blocker =
    context.buses.obstacleOf(bus) ??
    clientObstacle(descriptors.system, client) ??
    (known ? undefined : WIDTH_UNKNOWN);
  const facts = known ?? NO_FORMAT;
  const { addressBytes, byteOrder, lowHalfFirst, autoIncrement, stopBeforeRead } = facts;
  const format = { addressBytes, byteOrder, lowHalfFirst, autoIncrement, stopBeforeRead };
  const paging = known && context.paging;
  return {
    node: busNode(bus.number),
    ...(blocker ? blocked(blocker) : { readable: true, writable: true }),
    profile: profile?.driver,
    facts,
    paging,
    format: known && format,
    isEasyToFix: true,
    preferred: profile?.preferred,
    notes: i2cNotes(client, profile, paging),
    connect: () => connect(client, format, paging, context),
  };
}
