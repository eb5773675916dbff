import { refusal } from '@shared/base/failure';
import type { Actions } from '../../platform/run-command';
import { currentHostId } from '../../state/host';
import { toggleWrites, useWrites } from '../../state/write-log';

function writeLastEarlierValue(): void {
  const last = useWrites.getState().entries.at(-1);
  if (!last?.writeEarlierValue || last.hostId !== currentHostId()) {
    throw refusal('No earlier value is known for the last write on this host');
  }
  last.writeEarlierValue();
}

export const WRITE_ACTIONS = {
  toggleWrites,
  writeAgain: writeLastEarlierValue,
} satisfies Actions;
