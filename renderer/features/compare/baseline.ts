import { bareSpans } from '@shared/model/address-ranges';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { notify } from '../../platform/notices';
import { baselineFile, baselinePath } from '../../state/baseline';
import { requireLiveChip } from '../../state/current-source';
import { addFile, closeFile } from '../../state/open-files';
import type { Source } from '../../state/source';
import { formatTime } from '../../ui/format';
import { chooseOperands, runComparison } from './store';

export async function setBaseline(): Promise<void> {
  const source = requireLiveChip();
  const parts = [{ chip: source.chip.key, spans: bareSpans(source.ranges) }];
  const { snapshot, origin } = await runJob('Reading the baseline', (job) =>
    call('takeBaseline', { job, parts }),
  );
  const earlier = baselineFile(source);
  const added = addFile(
    {
      path: baselinePath(source),
      name: `Baseline ${formatTime(Date.parse(snapshot.takenAt!))}`,
      origin,
      answers: {},
    },
    { content: { kind: 'snapshot', snapshot } },
  );
  if (!earlier) return;
  notify(`This replaces ${earlier.name}.`, 'info', {
    holds: () => baselineFile(source) === added,
    action: { label: 'Put it back', run: () => addFile(earlier, { content: earlier.content }) },
  });
}

export function clearBaseline(source: Source): void {
  closeFile(baselinePath(source));
}

export function showBaselineChanges(source: Source): Promise<void> {
  chooseOperands({ a: `file:${baselinePath(source)}`, b: `chip:${source.chip?.key ?? ''}` });
  return runComparison();
}
