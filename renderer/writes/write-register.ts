import { attempt, attemptAsync, describeFailure } from '@shared/failure';
import { checkWrite, mayBeEeprom } from '@shared/layout';
import type { Chip } from '@shared/model';
import { hex } from '@shared/numbers';
import { describeWrite, judgeWrite } from '@shared/writes';
import { call } from '../app/api';
import { notify, reportFailure } from '../app/notices';
import { currentHostId } from '../host/store';
import { liveCells } from '../registers/live-cells';
import type { Source } from '../registers/source';
import { confirm } from '../ui/Confirmation';
import { checkWritesOn, logWrite } from './store';

/** Whether an edit of this source could be written. If not, the user is told why. */
export function mayEdit({ chip }: Source): boolean {
  if (!chip) notify('A file is a record, and cannot be edited.', 'warning');
  else if (!chip.writable && chip.blocker) notify(describeFailure(chip.blocker), 'warning');
  else return checkWritesOn();
  return false;
}

/** True or false from the user for a chip that may be an EEPROM; undefined for any other. */
export async function confirmEeprom(chip: Chip): Promise<boolean | undefined> {
  if (!mayBeEeprom(chip)) return undefined;
  return confirm({
    title: `Write to ${chip.name}?`,
    text: "EEPROMs live at 0x50-0x57. A write to one is permanent, and can destroy a module's calibration or a display's EDID.",
    yes: 'Write to the EEPROM',
  });
}

async function send(chip: Chip, address: bigint, value: bigint, size: number): Promise<void> {
  const hostId = currentHostId();
  const eepromConfirmed = await confirmEeprom(chip);
  if (eepromConfirmed === false) return;
  const before = liveCells(chip.key).get(address)?.lastKnown;
  const sent = await attemptAsync(() =>
    call('write', { chip: chip.key, address, value, seenSize: size, eepromConfirmed }),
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
