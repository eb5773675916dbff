// Finds the value that a register held before a write, and whether it is still safe to restore.
import { maskOf, widthOf } from '@shared/base/bits';
import { routeSignature, type Chip } from '@shared/model/chip';
import type { Location } from '@shared/model/location';
import type { NamedValue } from '@shared/model/map/lookup';
import { followsSelector, isSelector } from '@shared/model/paging';
import { readEffectOf, type Placement } from '@shared/model/value-placement';
import { confirm } from '../ui/Confirmation';
import type { Cell } from './cells/cell';
import { liveCells } from './cells/live-cells';
import { useHost } from './host';
import { joinCells } from './named-values';
import { latestSampleOf } from './pins';

/**
 * The watch list's samples and other register reads are timestamped separately, so a sample counts
 * as newer than a read only if it is later by this margin.
 */
const CLEARLY_LATER_MS = 1000;

interface KnownValue {
  value: bigint;
  /** A trace saw the driver write the value, and nothing has read it since. */
  isSeen?: boolean;
  /** If set, the user must confirm before the value is restored. This sentence gives the reason. */
  doubt?: string;
}

const STALE =
  'This is the last value known before the write, but it was stale. The register may have held a different value.';

/**
 * Returns a warning if the driver's traced write set a one-bit field. The bit may be a
 * self-clearing command, such as a reset, which restoring the value would repeat.
 */
function doubtOfRaisedFlag({ register }: NamedValue, cell: Cell): string | undefined {
  const raised = cell.value! & ~(cell.lastKnown ?? 0n);
  const flag = register?.fields.find((field) => widthOf(field) === 1 && maskOf(field) & raised);
  if (!flag) return undefined;
  return `The driver wrote that value, but it was never read back. If ${flag.name} is a command, writing it repeats the command.`;
}

export function currentChip(chip: Chip): Chip {
  return useHost.getState().seenChips.get(chip.key) ?? chip;
}

/**
 * Returns a register's cached value (from a read or a trace), or the watch list's sample of it if
 * that is newer. It does not access the hardware.
 */
export function lastKnownValue(
  chip: Chip,
  named: NamedValue,
  placement: Placement,
): KnownValue | undefined {
  // If reading has side effects, the register no longer holds the value that the read returned.
  if (readEffectOf(chip, placement) ?? chip.noReadBack) return undefined;
  const cell = joinCells(liveCells(chip.key), placement);
  const sample = latestSampleOf(chip, named);
  if (sample && sample.time > (cell?.readAt ?? 0) + CLEARLY_LATER_MS)
    return { value: sample.value, doubt: cell?.outdated ? STALE : undefined };
  const value = cell?.value ?? cell?.lastKnown;
  if (!cell || value === undefined) return undefined;
  const isSeen = cell.seen?.kind === 'write';
  if (cell.outdated || cell.torn) return { value, isSeen, doubt: STALE };
  return { value, isSeen, doubt: isSeen ? doubtOfRaisedFlag(named, cell) : undefined };
}

export function agreesToDoubtful(label: string, value: string, doubt: string): Promise<boolean> {
  return confirm({ title: `Write ${value} to ${label}?`, text: doubt, yes: `Write ${value}` });
}

/**
 * Returns a check to call later. The check gives a reason if `location` may by then mean another
 * register, because the way the chip is addressed or its selected page has changed.
 */
export function trackAddressMeaning(chip: Chip, location: Location): () => string | undefined {
  const cells = liveCells(chip.key);
  const { clearings } = cells;
  return () => {
    if (routeSignature(currentChip(chip)) !== routeSignature(chip))
      return 'the chip is addressed in another way now';
    if (!followsSelector(chip.paging, location) || isSelector(chip.paging, location))
      return undefined;
    const isSamePage = liveCells(chip.key) === cells && cells.clearings === clearings;
    return isSamePage ? undefined : 'another page may be selected now';
  };
}
