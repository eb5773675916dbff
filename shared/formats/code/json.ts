import { hex } from '../../base/numbers';
import { snapshotOf } from '../../model/final-values';
import type { StepList } from '../../model/sequence-step';
import { partFor } from '../../model/several-chips';
import type { SnapshotChip } from '../../model/snapshot';
import { formatSnapshot } from '../snapshot/write';
import type { ExportTarget } from './target';
import { withoutGaps } from './writes';

function savedChipOf(list: StepList, name: string | undefined): SnapshotChip {
  const { bus, busAddress, addressBits } = list;
  return {
    ...snapshotOf({ ...list, name }, list.kind).chips[0]!,
    converted: { bus, busAddress, addressBits },
  };
}

/**
 * Formats a register dump or write sequence as a JSON snapshot file. A sequence for several chips
 * is stored whole in the first chip's entry.
 */
export function writeJson(list: StepList, { name }: ExportTarget): string {
  const chips = list.chips?.map((chip) => savedChipOf(partFor(list, chip), hex(chip.busAddress)));
  const snapshot = { source: {}, chips: chips ?? [savedChipOf(list, name)] };
  if (list.kind === 'sequence') snapshot.chips[0]!.sequence = withoutGaps(list.steps);
  return formatSnapshot(snapshot);
}
