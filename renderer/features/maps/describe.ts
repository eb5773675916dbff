import { extractBits, widthOf } from '@shared/base/bits';
import { meaningOf } from '@shared/model/map/lookup';
import type { MapRegister } from '@shared/model/map/map';

/** A value by its fields, such as `STREAM FORMAT=RGB`. One-bit fields appear only when set. */
export function decodeFields({ fields }: MapRegister, value: bigint): string {
  return fields
    .flatMap((field) => {
      const own = extractBits(value, field);
      const meaning = meaningOf(field, own);
      if (widthOf(field) === 1 && meaning === undefined) return own ? [field.name] : [];
      return [`${field.name}=${meaning ?? own.toString()}`];
    })
    .join(' ');
}
