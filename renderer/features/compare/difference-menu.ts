import type { Comparison } from '@shared/analysis/compare/parties';
import type { Row } from '@shared/analysis/compare/report';
import type { ValueDifference } from '@shared/analysis/compare/value-rows';
import { hex } from '@shared/base/numbers';
import { namedValue, type NamedValue } from '@shared/model/map/lookup';
import { whyNotRestorable } from '@shared/model/map/write-rules';
import { readingAt } from '@shared/model/register-block';
import type { MenuEntry, MenuGroups } from '../../platform/context-menu';
import { addressText } from '../../state/address-text';
import { editValue } from '../../state/edit-value';
import { entriesAt } from '../../state/named-values';
import type { Source } from '../../state/source';
import { chipEntries, copyEntry, goToEntry } from '../../state/value-menu';
import { leadingSource, sourcesOf } from './sides';

/**
 * The register or multi-register value that a row of the comparison refers to. If the row is only
 * one register of such a value, the result is that register alone, labelled with its address.
 */
export function valueOfRow(source: Source, { parts, whole }: ValueDifference): NamedValue {
  if (whole) return namedValue(whole.register);
  const { address } = parts[0];
  const [entry] = entriesAt(source, address);
  const isWhole = entry?.placement.parts.length === 1;
  return isWhole
    ? namedValue(entry.register)
    : { label: addressText(source, address), ref: { address } };
}

/** A menu entry that writes the value of side `from` to the live chip `source`. */
function restoreEntry(
  { diff }: Comparison,
  value: ValueDifference,
  source: Source,
  from: 'a' | 'b',
): MenuEntry {
  const { kind, address, inA, inB } = value.parts[0];
  const label = `Restore ${from.toUpperCase()}'s value on ${source.name}`;
  if (kind !== 'different') return { label, obstacle: 'One side has no value' };
  const named = valueOfRow(source, value);
  const rule = whyNotRestorable(source.chip!, source.map, named);
  if (rule) return { label, obstacle: `The map says that it is ${rule}` };
  const wanted =
    value.whole?.[from] ?? readingAt(diff[from].registers, from === 'a' ? inA : inB).value!;
  const mask = value.whole ? undefined : diff[from].knownBits?.get(address);
  const keys = hex(wanted, named.ref.size);
  return { label, keys, run: () => editValue(source, { named, value: wanted, mask }) };
}

export function differenceMenu(
  comparison: Comparison,
  value: ValueDifference,
  row: Row,
): MenuGroups {
  const { a, b } = sourcesOf(comparison);
  const leading = leadingSource(comparison);
  const texts = [
    copyEntry('Value in A', row.a),
    copyEntry('Value in B', row.b),
    copyEntry('Address', row.address),
    row.name !== '' && copyEntry('Name', row.name),
    copyEntry(
      'Whole row',
      `${row.address} ${row.name} ${row.a} → ${row.b} ${row.changes.join(', ')}`,
    ),
  ];
  return [
    [{ label: 'Copy as', submenu: [texts] }],
    leading ? chipEntries(leading, valueOfRow(leading, value)) : [],
    [
      b?.chip?.writable && restoreEntry(comparison, value, b, 'a'),
      a?.chip?.writable && restoreEntry(comparison, value, a, 'b'),
    ],
    [
      a && goToEntry(a, valueOfRow(a, value), 'Go to it in A'),
      b && goToEntry(b, valueOfRow(b, value), 'Go to it in B'),
    ],
  ];
}
