import { attempt, unwrap } from '@shared/failure';
import { parseValue, type NamedValue } from '@shared/maps/lookup';
import type { RegisterMap } from '@shared/maps/map';
import { parseSpan, type Span } from '@shared/ranges';

/** A name or some bits, or else an address or a range, whose ends may be names. */
export function parseWhat(map: RegisterMap, text: string): NamedValue | Span {
  const value = attempt(() => parseValue(map, text));
  if (value.ok && (value.value.ref.size ?? value.value.ref.bits)) return value.value;
  if (!value.ok && !/-|\.\./.test(text)) return unwrap<NamedValue>(value);
  return parseSpan(text, (end) => parseValue(map, end).ref.address);
}
