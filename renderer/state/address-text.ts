import { addressBytesFor } from '@shared/model/address-spelling';
import { formatLocation, type Location } from '@shared/model/location';
import type { Source } from './source';

export function addressBytesOf({ chip, ranges }: Source): 2 | undefined {
  return addressBytesFor(ranges.at(-1)?.last ?? 0n, chip);
}

export function addressText(source: Source, location: Location): string {
  return formatLocation(location, addressBytesOf(source));
}
