import { attempt, unwrap } from '@shared/base/failure';
import { parseSpan, type Span } from '@shared/model/address-ranges';
import type { Location } from '@shared/model/location';
import { parseValue, type NamedValue } from '@shared/model/map/lookup';
import type { RegisterMap } from '@shared/model/map/map';
import { spellPage, type Paging } from '@shared/model/paging';

/** A name or some bits, or else a location or a range, whose ends may be names. */
export function parseWhat(
  map: RegisterMap,
  text: string,
  paging: Paging | undefined,
): NamedValue | Span {
  const value = attempt(() => parseValue(map, text, paging));
  if (value.ok && (value.value.ref.size ?? value.value.ref.bits)) return value.value;
  if (!value.ok && !/-|\.\./.test(text)) return unwrap<NamedValue>(value);
  return parseSpan(text, (end) => parseValue(map, end, paging).ref.address);
}

/** Where a driver's addresses carry the page, the answer is spelt as the question was. */
export function spellingOf(
  texts: readonly string[],
  paging: Paging | undefined,
): (location: Location) => Location {
  const namesPage = texts.some((text) => /^\w+:/.test(text));
  return (location) => (namesPage ? spellPage(paging, location) : location);
}
