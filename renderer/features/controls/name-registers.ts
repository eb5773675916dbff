// Names registers, or their bits, after the V4L2 control that changes them.
import { spanOfBits, type Driven, type Explanation } from '@shared/analysis/controls/explain';
import { maskOf } from '@shared/base/bits';
import { hexDigits } from '@shared/base/numbers';
import { addressOf } from '@shared/model/location';
import type { MapRegister } from '@shared/model/map/map';
import { checkRenaming, saveMapEdit } from '../../state/map-edits';
import { entriesAt } from '../../state/named-values';
import type { LiveSource } from '../../state/source';

/**
 * A register map entry that gives `name` to the register, or the bit field, that a V4L2 control
 * changes. Undefined if the map already has a name for it.
 */
function entryFor(source: LiveSource, driven: Driven, name: string): MapRegister | undefined {
  const { address, size, byteOrder, bits, formula } = driven;
  const known = entriesAt(source, address)[0]?.register;
  const span = spanOfBits(driven);
  const description = formula && `From the control: ${formula}`;
  const fresh = {
    name,
    address,
    size,
    byteOrder: byteOrder === 'little' ? byteOrder : undefined,
    fields: [],
  };
  const isWhole = !span || size > 1 || (span.lsb === 0 && span.msb >= 4);
  if (isWhole) return known ? undefined : { ...fresh, description };
  const isTaken = known && (known.size > 1 || known.fields.some((field) => maskOf(field) & bits));
  if (isTaken) return undefined;
  const register = known ?? {
    ...fresh,
    name: `REG_${hexDigits(addressOf(address), 2).toUpperCase()}`,
  };
  return {
    ...register,
    fields: [...register.fields, { name, ...span }].sort((a, b) => b.msb - a.msb),
  };
}

export function entriesToAdd(source: LiveSource, { control, driven }: Explanation): MapRegister[] {
  const name = control.toUpperCase().replace(/^(?=\d)/, 'CONTROL_');
  return driven.flatMap(
    (each, at) => entryFor(source, each, driven.length > 1 ? `${name}_${at + 1}` : name) ?? [],
  );
}

export async function addEntries({ chip, map }: LiveSource, entries: MapRegister[]): Promise<void> {
  for (const entry of entries) checkRenaming(map, entry, entry.name);
  for (const entry of entries) await saveMapEdit(chip.key, entry.address, entry);
}
