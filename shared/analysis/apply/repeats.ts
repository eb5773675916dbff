import type { Chip } from '../../model/chip';
import { placeValue, type ValueRef } from '../../model/value-placement';

export const WRITTEN_AGAIN = 'it is written more than once, and may be a port that a read moves on';

/** For each value of a list, whether an earlier or a later one writes one of its registers too. */
export function findRepeats(
  chip: Chip,
  values: readonly (ValueRef | undefined)[],
): { earlier: boolean; later: boolean }[] {
  const repeats = values.map(() => ({ earlier: false, later: false }));
  const lastWriter = new Map<bigint, number>();
  values.forEach((ref, index) => {
    for (const { address } of ref ? placeValue(chip, ref).parts : []) {
      const before = lastWriter.get(address);
      if (before !== undefined) repeats[before]!.later = repeats[index]!.earlier = true;
      lastWriter.set(address, index);
    }
  });
  return repeats;
}
