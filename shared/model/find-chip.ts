import { refusal } from '../base/failure';
import { printable, quote } from '../base/text';
import { parseBusAddress, sameBusAddress, type BusAddress } from './bus-address';
import type { Chip } from './chip';

export function firstWord(name: string): string {
  return name.split(' ', 1)[0]!;
}

/**
 * Extracts the driver's name from a chip key. A key ends with the chip's name, whose first word is
 * the driver's name.
 */
export function driverOfKey(key: string): string {
  return firstWord(key.slice(key.lastIndexOf('/') + 1));
}

/**
 * Returns the kind of chip for a v4l2-dbg index such as `bridge0` or `subdev2`, or undefined for
 * any other name. These indexes are valid only on a card's device node.
 */
export function kindOfIndex(name: string): Chip['kind'] | undefined {
  return /^(bridge|subdev)\d+$/.exec(name.toLowerCase())?.[1] as Chip['kind'] | undefined;
}

export function isChipIndex(name: string): boolean {
  return kindOfIndex(name) !== undefined;
}

type Named = Pick<Chip, 'name' | 'id' | 'aliases'> & { i2c?: BusAddress };

/**
 * Returns the chips that match a name, ID or `BUS:ADDR`. Aliases are tried only if no chip's name
 * or ID matches.
 */
export function chipsNamed<T extends Named>(chips: readonly T[], wanted: string): T[] {
  const busAddress = parseBusAddress(wanted);
  if (busAddress) return chips.filter(({ i2c }) => i2c && sameBusAddress(busAddress, i2c));
  const isWanted = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase();
  const named = chips.filter(({ name, id }) => [name, firstWord(name), id].some(isWanted));
  return named.length > 0 ? named : chips.filter(({ aliases }) => aliases.some(isWanted));
}

/** Like `mayBeReached`, but false for a webcam, which has only controls. */
export function mayHaveRegisters(chip: Chip): boolean {
  return mayBeReached(chip) && chip.blocker?.fix !== 'showControls';
}

/** Whether the chip can be accessed, either now or after some action by the user. */
export function mayBeReached({ readable, writable, routes, blocker }: Chip): boolean {
  const isOnI2c = routes.some(({ route }) => route === 'i2c');
  return readable || writable || isOnI2c || blocker?.fix !== undefined;
}

function listCandidates(chips: readonly Chip[]): string {
  return chips.map((chip) => `\n  ${chip.id}  ${printable(chip.name)}  (${chip.device})`).join('');
}

export function findChip(chips: readonly Chip[], wanted: string): Chip {
  const found = chipsNamed(chips, wanted);
  if (found.length === 1) return found[0]!;
  if (found.length > 1) {
    throw refusal(
      `${quote(wanted)} matches several chips`,
      `Give its full name or its device:${listCandidates(found)}`,
    );
  }
  // List only chips that may be reachable. A board can have dozens of blocks without register
  // access, which would bury the camera in the list.
  const useful = chips.filter(mayBeReached);
  throw refusal(
    `No chip matches ${quote(wanted)}`,
    chips.length > 0
      ? `These were found:${listCandidates(useful.length > 0 ? useful : chips)}`
      : 'No chips were found at all. You can try the simulated demo board.',
    chips.length > 0 ? undefined : 'useDemo',
  );
}
