// Decides how many digits an address has, so that one register is spelled alike in every view and
// message.
import type { Chip } from './chip';
import { addressOf, formatLocation, type Location } from './location';

/**
 * Returns 2 if the addresses have 16 bits, which datasheets write with four digits, as in 0x015a.
 * Other addresses are not padded. Without a known wire format, the highest address decides.
 */
export function addressBytesFor(highest: Location, chip?: Chip): 2 | undefined {
  const onWire = chip?.i2c?.wire?.addressBytes;
  const address = addressOf(highest);
  return (onWire ? onWire === 2 : address > 0xffn && address <= 0xffffn) ? 2 : undefined;
}

export function addressBytesOn(chip: Chip): 2 | undefined {
  return addressBytesFor(chip.layout.ranges.at(-1)?.last ?? 0n, chip);
}

export function formatLocationOn(chip: Chip, location: Location): string {
  return formatLocation(location, addressBytesOn(chip));
}
