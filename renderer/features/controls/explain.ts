import type { Explanation } from '@shared/analysis/controls/explain';
import { attemptAsync, CANCELLED } from '@shared/base/failure';
import type { Control } from '@shared/model/control';
import { call } from '../../platform/ipc';
import { runJob } from '../../platform/jobs';
import { createStore } from '../../platform/store';
import { liveCells } from '../../state/cells/live-cells';
import { logControlFailure } from '../../state/controls';
import { currentHostId } from '../../state/host';
import type { LiveSource } from '../../state/source';
import { checkWritesOn, logWrite, whileWriting } from '../../state/write-log';
import { confirm } from '../../ui/Confirmation';

export const useExplained = createStore<{ explained?: { chip: string; explanation: Explanation } }>(
  {},
  { ofHost: 'all' },
);

export async function explainControl(
  source: LiveSource,
  { id, name, label }: Control,
): Promise<void> {
  if (!checkWritesOn()) return;
  const agreed = await confirm({
    title: `Find the registers behind ${label}?`,
    text: 'Regscope keeps the chip powered, sets this control to a few values across its whole range, and then restores every control. This overwrites any changes that you made to the registers behind it. A running stream will show the changes.',
    yes: 'Explain',
  });
  if (!agreed) return;
  const { key } = source.chip;
  const sending = { hostId: currentHostId(), time: Date.now(), target: source.name, what: name };
  const explained = await whileWriting(
    attemptAsync(() =>
      runJob('Explaining', (job) => call('explainControl', { job, chip: key, id })),
    ),
  );
  if (explained.ok || !explained.failure.refused) liveCells(key).outdate();
  const written = explained.ok ? explained.value.tried.join(', ') : 'a few values';
  if (explained.ok)
    useExplained.setState({ explained: { chip: key, explanation: explained.value } });
  else if (explained.failure.errno !== CANCELLED.errno)
    return logControlFailure({ ...sending, written }, explained.failure);
  logWrite({
    ...sending,
    written,
    outcome: 'tested these values, then restored the controls',
    verdict: 'confirmed',
    whyNotUndoable: 'the earlier value has already been restored',
  });
}
