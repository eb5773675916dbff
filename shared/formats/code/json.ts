import { snapshotOf } from '../../model/final-values';
import type { StepList } from '../../model/sequence-step';
import { formatSnapshot } from '../snapshot/write';
import type { ExportTarget } from './target';
import { withoutGaps } from './writes';

export function writeJson(list: StepList, { name }: ExportTarget): string {
  const snapshot = snapshotOf({ ...list, name }, list.kind);
  const { bus, busAddress, addressBits } = list;
  snapshot.chips[0]!.converted = { bus, busAddress, addressBits };
  if (list.kind === 'sequence') snapshot.chips[0]!.sequence = withoutGaps(list.steps);
  return formatSnapshot(snapshot);
}
