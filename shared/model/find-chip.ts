import { refusal } from '../base/failure';
import { printable, quote } from '../base/text';
import { parseBusAddress, sameBusAddress } from './bus-address';
import type { Chip } from './chip';

export function firstWord(name: string): string {
  return name.split(' ', 1)[0]!;
}

/** The driver's name in a chip's key, which ends with the chip's name. */
export function driverOfKey(key: string): string {
  return firstWord(key.slice(key.lastIndexOf('/') + 1));
}

export function matches(chip: Chip, wanted: string): boolean {
  const asked = parseBusAddress(wanted);
  if (asked) return chip.i2c !== undefined && sameBusAddress(asked, chip.i2c);
  const names = [chip.name, firstWord(chip.name), chip.id];
  return names.some((name) => name.toLowerCase() === wanted.toLowerCase());
}

function listCandidates(chips: readonly Chip[]): string {
  return chips.map((chip) => `\n  ${chip.id}  ${printable(chip.name)}  (${chip.device})`).join('');
}

export function findChip(chips: readonly Chip[], wanted: string): Chip {
  const found = chips.filter((chip) => matches(chip, wanted));
  if (found.length === 1) return found[0]!;
  if (found.length > 1) {
    throw refusal(
      `${quote(wanted)} matches several chips`,
      `Give the full name, or a device with -d:${listCandidates(found)}`,
    );
  }
  throw refusal(
    `No chip matches ${quote(wanted)}`,
    chips.length > 0
      ? `These were found:${listCandidates(chips)}`
      : 'No chips were found at all. There is a simulated board (--demo).',
  );
}
