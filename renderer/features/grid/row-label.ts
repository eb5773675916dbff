import { hexDigits } from '@shared/base/numbers';
import { addressOf, formatPage, pageOf, type Location } from '@shared/model/location';
import { addressBytesOf } from '../../state/address-text';
import type { Source } from '../../state/source';

/** Formats the address at the start of each grid row. `width` is a label's length in characters. */
export interface RowLabels {
  width: number;
  of: (base: Location) => string;
}

export function rowLabelsFor(source: Source): RowLabels {
  const { ranges } = source;
  const highest = ranges.reduce(
    (most, { last }) => (addressOf(last) > most ? addressOf(last) : most),
    0n,
  );
  const digits = Math.max(highest.toString(16).length, 2 * (addressBytesOf(source) ?? 1));
  const of = (base: Location): string => {
    const page = pageOf(base);
    return (page === undefined ? '' : `${formatPage(page)}:`) + hexDigits(addressOf(base), digits);
  };
  return { width: of(ranges.at(-1)!.last).length, of };
}
