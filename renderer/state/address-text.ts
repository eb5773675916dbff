// How the window spells an address, so that one register is spelled alike in every view.
import type { Chip } from '@shared/model/chip';
import { addressOf, formatLocation, type Location } from '@shared/model/location';
import type { Source } from './source';

/**
 * Returns 2 if the addresses have 16 bits, which datasheets write with four digits, as in 0x015a.
 * Other addresses are not padded.
 */
export function addressBytesFor(highest: Location, chip?: Chip): 2 | undefined {
  const onWire = chip?.i2c?.wire?.addressBytes;
  const address = addressOf(highest);
  return (onWire ? onWire === 2 : address > 0xffn && address <= 0xffffn) ? 2 : undefined;
}

export function addressBytesOf({ chip, ranges }: Source): 2 | undefined {
  return addressBytesFor(ranges.at(-1)?.last ?? 0n, chip);
}

export function addressText(source: Source, location: Location): string {
  return formatLocation(location, addressBytesOf(source));
}
