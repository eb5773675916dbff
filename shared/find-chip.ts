import { refusal } from './failure';
import type { Chip } from './model';
import { printable, quote } from './text';

export interface BusAddress {
  bus: number;
  address: number;
}

/** The bus and address in a name such as `imx219 10-0010`: decimal bus, hex address. */
export function busAddressInName(name: string): BusAddress | undefined {
  const match = /(?:^| )(\d+)-([0-9a-f]{4})$/.exec(name);
  return match ? { bus: Number(match[1]), address: parseInt(match[2]!, 16) } : undefined;
}

/** Parses `BUS:ADDR`. The address is hex, as in every I2C tool's output. */
export function parseBusAddress(text: string): BusAddress | undefined {
  const match = /^(\d{1,5}):(?:0x)?([0-9a-f]{1,4})$/i.exec(text.trim());
  return match ? { bus: Number(match[1]), address: parseInt(match[2]!, 16) } : undefined;
}

export function firstWord(name: string): string {
  return name.split(' ', 1)[0]!;
}

function matches(chip: Chip, wanted: string): boolean {
  const asked = parseBusAddress(wanted);
  const actual = busAddressInName(chip.name);
  if (asked && actual) return asked.bus === actual.bus && asked.address === actual.address;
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
      : 'No chips were found at all. --demo gives a simulated board.',
  );
}
