import { notify } from '../../platform/notices';
import { useHost } from '../../state/host';
import { useWrites } from '../../state/write-log';
import { changeRun, FROM_THE_TOP, useRun } from './run';

function forgetAlike(): void {
  if (!useRun.getState().run?.alike) return;
  changeRun(FROM_THE_TOP);
  notify('"Only what differs" is off again, since the chip may have changed.', 'info', {
    holds: () => !useRun.getState().run?.alike,
  });
}

/** What matched the file when it was read need not after another write, or a lost link. */
export function followOutsideChanges(): void {
  useWrites.subscribe(({ entries }, before) => {
    if (entries !== before.entries && !useRun.getState().busy) forgetAlike();
  });
  useHost.subscribe(({ status }) => {
    if (status === 'connecting' || status === 'lost') forgetAlike();
  });
}
