import { extractBits, maskOf } from '@shared/bits';
import { attemptAsync, describeFailure } from '@shared/failure';
import { mayBeEeprom } from '@shared/layout';
import {
  accessOf,
  checkFieldIsReadable,
  write1ClearsMask,
  type NamedValue,
} from '@shared/maps/lookup';
import type { Chip } from '@shared/model';
import { hex } from '@shared/numbers';
import { checkWrite, readEffectOf, sizeOf } from '@shared/values';
import { describeWrite, judgeWrite } from '@shared/writes';
import { call } from '../app/api';
import { notify, reportFailure, reporting } from '../app/notices';
import { currentHostId } from '../host/store';
import { refreshVisible } from '../live/store';
import { liveCells } from '../registers/live-cells';
import type { Source } from '../registers/source';
import { joinCells } from '../registers/values';
import { confirm } from '../ui/Confirmation';
import { checkWritesOn, logWrite } from './store';

/** Whether an edit of this source could be written. If not, the user is told why. */
export function mayEdit({ chip }: Source): boolean {
  if (!chip) notify('A file is a record, and cannot be edited.', 'warning');
  else if (!chip.writable && chip.blocker) notify(describeFailure(chip.blocker), 'warning');
  else return checkWritesOn();
  return false;
}

/** Asks only for a chip that may be an EEPROM. */
export async function agreesToEeprom(chip: Chip): Promise<boolean> {
  if (!mayBeEeprom(chip)) return true;
  return confirm({
    title: `Write to ${chip.name}?`,
    text: "EEPROMs live at 0x50-0x57. A write to one is permanent, and can destroy a module's calibration or a display's EDID.",
    yes: 'Write to the EEPROM',
  });
}

async function agrees(
  chip: Chip,
  named: NamedValue,
  readEffect: string | undefined,
): Promise<boolean> {
  const readOnly = {
    title: `${named.label} is read-only`,
    text: 'So the map says, but maps are often wrong.',
    yes: 'Write anyway',
  };
  if (accessOf(named) === 'read-only' && !(await confirm(readOnly))) return false;
  const mustRead = {
    title: 'Read the register first?',
    text: `To keep its other bits it must be read, but ${readEffect ?? ''}.`,
    yes: 'Read and write',
  };
  if (readEffect !== undefined && !(await confirm(mustRead))) return false;
  return agreesToEeprom(chip);
}

async function send(chip: Chip, named: NamedValue, value: bigint): Promise<void> {
  const { ref, label } = named;
  const cells = liveCells(chip.key);
  const hostId = currentHostId();
  const seenSize = cells.get(ref.address)?.size;
  const placement = checkWrite(chip, ref, value, seenSize);
  checkFieldIsReadable(named);
  const readEffect = ref.bits && readEffectOf(chip, placement);
  if (!(await agrees(chip, named, readEffect))) return;

  const lastKnown = joinCells(cells, placement)?.lastKnown;
  const write1Clears = write1ClearsMask(named.register);
  const consent = { eepromConfirmed: mayBeEeprom(chip), readHazards: readEffect !== undefined };
  const sent = await attemptAsync(() =>
    call('write', { chip: chip.key, ...ref, value, seenSize, write1Clears, ...consent }),
  );
  if (!sent.ok && sent.failure.refused) return reportFailure(sent.failure);
  const result = sent.ok
    ? sent.value
    : { address: ref.address, value, size: sizeOf(placement), failure: sent.failure };
  if (placement.parts.some(({ address }) => address === chip.bankSelector)) {
    // Every other value belongs to the page before.
    cells.clear();
    refreshVisible();
  }
  const before = ref.bits ? result.before : lastKnown;
  // Writing the earlier 1s again would clear bits, not bring them back.
  const restorable =
    before !== undefined && (write1Clears & (ref.bits ? maskOf(ref.bits) : -1n)) === 0n;
  logWrite({
    hostId,
    target: chip.name,
    what: label,
    before: before === undefined ? undefined : hex(before, result.size),
    written: hex(result.value, result.size),
    outcome: describeWrite(result),
    verdict: judgeWrite(result),
    made: { chip, writes: result.made ?? [] },
    writeEarlierValue: restorable
      ? () => void writeValue(chip, named, extractBits(before, ref.bits))
      : undefined,
  });
}

/** Resolves when the write is over, however it went. The user has been told by then. */
function writeValue(chip: Chip, named: NamedValue, value: bigint): Promise<void> {
  if (!checkWritesOn()) return Promise.resolve();
  const sending = send(chip, named, value);
  reporting(sending);
  return sending.catch(() => undefined);
}

export function editValue(source: Source, named: NamedValue, value: bigint): Promise<void> {
  return mayEdit(source) && source.chip ? writeValue(source.chip, named, value) : Promise.resolve();
}
