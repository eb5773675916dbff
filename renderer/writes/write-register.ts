import { attempt, attemptAsync, describeFailure } from '@shared/failure';
import { checkWrite } from '@shared/layout';
import type { Chip } from '@shared/model';
import { hex } from '@shared/numbers';
import { describeWrite, judgeWrite } from '@shared/writes';
import { call } from '../app/api';
import { notify, reportFailure } from '../app/notices';
import { liveCells } from '../registers/live-cells';
import type { Source } from '../registers/source';
import { checkWritesOn, currentHostId, logWrite } from './store';

/** Whether an edit of this source could be written. If not, the user is told why. */
export function mayEdit({ chip }: Source): boolean {
  if (!chip) notify('A file is a record, and cannot be edited.', 'warning');
  else if (!chip.writable && chip.blocker) notify(describeFailure(chip.blocker), 'warning');
  else return checkWritesOn();
  return false;
}

async function send(chip: Chip, address: bigint, value: bigint, size: number): Promise<void> {
  const hostId = currentHostId();
  const before = liveCells(chip.key).get(address)?.lastKnown;
  const sent = await attemptAsync(() =>
    call('write', { chip: chip.key, address, value, seenSize: size }),
  );
  if (!sent.ok && sent.failure.refused) return reportFailure(sent.failure);
  const result = sent.ok ? sent.value : { address, value, size, failure: sent.failure };
  logWrite({
    hostId,
    target: chip.name,
    what: hex(address),
    before: before === undefined ? undefined : hex(before, size),
    written: hex(value, size),
    outcome: describeWrite(result),
    verdict: judgeWrite(result),
    writeEarlierValue:
      before === undefined ? undefined : () => writeRegister(chip, address, before),
  });
}

export function writeRegister(chip: Chip, address: bigint, value: bigint): void {
  if (!checkWritesOn()) return;
  const size = attempt(() =>
    checkWrite(chip, address, value, liveCells(chip.key).get(address)?.size),
  );
  if (size.ok) void send(chip, address, value, size.value);
  else reportFailure(size.failure);
}
