import { attempt, unwrap } from '@shared/base/failure';
import { parseSpan, type Span } from '@shared/model/address-ranges';
import { parseValue, type NamedValue } from '@shared/model/map/lookup';
import type { RegisterMap } from '@shared/model/map/map';

/** A name or some bits, or else an address or a range, whose ends may be names. */
export function parseWhat(map: RegisterMap, text: string): NamedValue | Span {
  const value = attempt(() => parseValue(map, text));
  if (value.ok && (value.value.ref.size ?? value.value.ref.bits)) return value.value;
  if (!value.ok && !/-|\.\./.test(text)) return unwrap<NamedValue>(value);
  return parseSpan(text, (end) => parseValue(map, end).ref.address);
}
