// What a register held before a write, and whether that can still be written back.
import type { Chip } from '@shared/model/chip';
import type { Location } from '@shared/model/location';
import type { NamedValue } from '@shared/model/map/lookup';
import { followsSelector, isSelector } from '@shared/model/paging';
import { readEffectOf, type Placement } from '@shared/model/value-placement';
import { confirm } from '../ui/Confirmation';
import { accessPath, liveCells } from './cells/live-cells';
import { useHost } from './host';
import { joinCells } from './named-values';
import { latestSampleOf } from './pins';

/** Samples and reads come by different ways, so close times do not tell which was the later. */
const CLEARLY_LATER_MS = 1000;

interface KnownValue {
  value: bigint;
  /** Something is known to have happened since it was read, or it was not read at once. */
  isDoubtful: boolean;
}

export function asItIsNow(chip: Chip): Chip {
  return useHost.getState().seenChips.get(chip.key) ?? chip;
}

/** From the grid's last read or from a pin's last sample. It reads nothing. */
export function lastKnownValue(
  chip: Chip,
  named: NamedValue,
  placement: Placement,
): KnownValue | undefined {
  // A read with side effects leaves the register other than it showed it.
  if (readEffectOf(chip, placement)) return undefined;
  const cell = joinCells(liveCells(chip.key), placement);
  const sample = latestSampleOf(chip, named);
  if (sample && sample.time > (cell?.readAt ?? 0) + CLEARLY_LATER_MS)
    return { value: sample.value, isDoubtful: cell?.outdated === true };
  if (cell?.lastKnown === undefined) return undefined;
  return { value: cell.lastKnown, isDoubtful: cell.outdated === true || cell.torn === true };
}

export function agreesToDoubtful(label: string, value: string): Promise<boolean> {
  return confirm({
    title: `Write ${value} to ${label}?`,
    text: 'That was the last value known before the write, but it was stale. The chip may have held another.',
    yes: `Write ${value}`,
  });
}

/** Gives a function that says why an address may no longer mean the register that it means now. */
export function watchForMove(chip: Chip, location: Location): () => string | undefined {
  const cells = liveCells(chip.key);
  const { clearings } = cells;
  return () => {
    if (accessPath(asItIsNow(chip)) !== accessPath(chip))
      return 'the chip is addressed in another way now';
    if (!followsSelector(chip.paging, location) || isSelector(chip.paging, location))
      return undefined;
    const isSamePage = liveCells(chip.key) === cells && cells.clearings === clearings;
    return isSamePage ? undefined : 'another page may be selected now';
  };
}
