import type { ReactNode } from 'react';
import { I2C_KINDS, type ChipKind } from '@shared/chips/entry/kinds';
import { entryNames, otherNamesOf } from '@shared/chips/library';
import { useMaps } from './maps';

/** The chip library's I2C chips as `<option>`s. Each value is `prefix` plus the chip's name. */
export function EntryOptions({ prefix = '' }: { prefix?: string }): ReactNode {
  const own = useMaps((state) => state.ownChips).map(({ name }) => name);
  const builtIn = Object.entries(I2C_KINDS).map(([kind, heading]) => ({
    heading,
    names: entryNames(kind as ChipKind).filter((name) => !own.includes(name)),
  }));
  const groups = [{ heading: 'Your chips', names: own }, ...builtIn].filter(
    ({ names }) => names.length > 0,
  );
  return groups.map(({ heading, names }) => (
    <optgroup key={heading} label={heading}>
      {names.map((name) => {
        // List only the aliases that are part numbers, not identifiers used by firmware.
        const others = otherNamesOf(name).filter((other) =>
          /^(imx|ov|mt9|adv|saa|tvp)\d+$/.test(other),
        );
        return (
          <option key={name} value={prefix + name}>
            {others.length > 0 ? `${name} (${others.join(', ')})` : name}
          </option>
        );
      })}
    </optgroup>
  ));
}
