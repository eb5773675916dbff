import { bareSpans } from '@shared/ranges';
import type { RegisterBlock } from '@shared/registers';
import { call } from '../app/api';
import { runJob } from '../app/jobs';
import { addFile, removeFile, useFiles } from '../files/store';
import { requireLiveChip, type Source } from '../registers/source';
import { formatTime } from '../ui/format';
import { chooseOperands, runComparison } from './store';

// A baseline is a snapshot in the tree, so it can be browsed, compared and restored like any other.

function baselinePath({ id }: Source): string {
  return `baseline of ${id}`;
}

export function useBaseline(
  source: Source,
): { name: string; registers: RegisterBlock } | undefined {
  const file = useFiles((state) => state.files.find(({ path }) => path === baselinePath(source)));
  return file && { name: file.name, registers: file.snapshot.chips[0]!.registers };
}

export async function setBaseline(): Promise<void> {
  const source = requireLiveChip();
  const parts = [{ chip: source.chip.key, spans: bareSpans(source.ranges) }];
  const snapshot = await runJob('Reading the baseline', (job) => call('snapshot', { job, parts }));
  addFile(baselinePath(source), `Baseline ${formatTime(Date.now())}`, {
    kind: 'snapshot',
    snapshot,
  });
}

export function clearBaseline(source: Source): void {
  removeFile(baselinePath(source));
}

export function showBaselineChanges(source: Source): Promise<void> {
  chooseOperands({ a: `file:${baselinePath(source)}`, b: `chip:${source.chip?.key ?? ''}` });
  return runComparison();
}
