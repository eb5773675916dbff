import { extractBits, maskOf } from '@shared/base/bits';
import {
  attemptAsync,
  describeFailure,
  FailureError,
  refusal,
  type Consent,
} from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { addressBytesOn } from '@shared/model/address-spelling';
import type { Chip } from '@shared/model/chip';
import { withConsents } from '@shared/model/consent';
import { valueForEngine } from '@shared/model/map/lookup';
import { followsSelector, isSelector } from '@shared/model/paging';
import { placeValue, sizeOf, splitAmong } from '@shared/model/value-placement';
import {
  describeSplit,
  describeWrite,
  judgeWrite,
  type WriteResult,
  type WriteVerdict,
} from '@shared/model/write-result';
import { call } from '../platform/ipc';
import { notify, reporting } from '../platform/notices';
import { liveCells } from './cells/live-cells';
import {
  agreesToDoubtful,
  currentChip,
  lastKnownValue,
  trackAddressMeaning,
} from './earlier-value';
import { askUser } from './guard-questions';
import { currentHostId } from './host';
import { refreshVisible } from './polling';
import { saveEdit, type Edit } from './saved-edit';
import type { Source } from './source';
import {
  checkWritesOn,
  logWrite,
  whileWriting,
  type Rewrite,
  type Repetition,
  type WriteEntry,
} from './write-log';

/** Whether the chip's registers can be written now. If not, it shows the user the reason. */
export function mayEdit({ chip }: Source): boolean {
  if (!chip) notify('Values in a file cannot be edited. Pick a live chip instead.', 'warning');
  else if (!chip.writable && chip.blocker) notify(describeFailure(chip.blocker), 'warning');
  else return checkWritesOn();
  return false;
}

/** Returns the mask of the bits that an edit changes, or undefined if it sets the whole value. */
function bitsOf({ named: { ref }, mask }: Edit): bigint | undefined {
  return ref.bits ? maskOf(ref.bits) : mask;
}

const WHY_NOT_UNDOABLE: Record<WriteVerdict, string | undefined> = {
  confirmed: undefined,
  differs: 'it read back differently, so it may have been a command such as a reset',
  unchecked: 'it was not read back, so what it did is not known',
  failed: 'it failed',
  unknown: 'its outcome is unknown',
};

async function send(chip: Chip, edit: Edit, walk?: Repetition): Promise<WriteEntry | undefined> {
  const { named, value, mask } = edit;
  const { ref, label } = named;
  const cells = liveCells(chip.key);
  const hostId = currentHostId();
  const seenSize = cells.get(ref.address)?.size;
  const placement = placeValue(chip, ref);
  const bits = bitsOf(edit);
  const consents: Consent[] = [];
  const request = { chip: chip.key, ...valueForEngine(named), value, mask, seenSize, consents };
  let known: ReturnType<typeof lastKnownValue>;
  let time = 0;
  const attempt = (): Promise<WriteResult> => {
    // A partial write is a read-modify-write, whose result already includes the earlier value.
    // A kept edit is written because the chip has probably changed since the last read.
    known =
      bits === undefined && walk !== 'kept' ? lastKnownValue(chip, named, placement) : undefined;
    time = Date.now();
    return call('write', request);
  };
  const sent = await attemptAsync(() => withConsents(consents, attempt, askUser));
  if (!sent.ok && sent.failure.refused) throw new FailureError(sent.failure);
  const size = sizeOf(placement) || (seenSize ?? 0);
  const result: WriteResult | undefined = sent.ok
    ? sent.value?.reply
    : { address: ref.address, value, size, failure: sent.failure };
  if (!result) return undefined;
  const { write1Clears = 0n } = result;
  if (placement.parts.some(({ address }) => isSelector(chip.paging, address))) {
    // The page selector was written, so each address without a page may now mean another register.
    cells.clear();
    refreshVisible();
  }
  const before = bits === undefined ? known?.value : result.before;
  // A write to write-1-to-clear bits cannot be undone: writing the earlier 1s would clear them.
  const clearsFlags = (write1Clears & (bits ?? -1n)) !== 0n;
  const verdict = judgeWrite(result);
  const movedSince = trackAddressMeaning(chip, ref.address);
  const rewrite =
    (again: Edit, doubt?: string): Rewrite =>
    async (direction) => {
      const moved = movedSince();
      if (moved) throw refusal(`${label} was not written, since ${moved}`);
      if (doubt && !(await agreesToDoubtful(label, hex(again.value, result.size), doubt)))
        return undefined;
      return writeEdit(currentChip(chip), again, direction);
    };
  const unknownBefore = before === undefined ? 'the value before it is not known' : undefined;
  // An address without a page may mean another register by the time that it is written again.
  const isRepeatable =
    ['confirmed', 'unchecked'].includes(verdict) &&
    !clearsFlags &&
    !followsSelector(chip.paging, ref.address) &&
    !isSelector(chip.paging, ref.address);
  const entry = {
    time,
    hostId,
    target: chip.name,
    what: label,
    before: before === undefined ? undefined : hex(before, result.size),
    isBeforeSeen: known?.isSeen,
    written: hex(result.value, result.size),
    outcome: describeWrite(result, describeFailure, addressBytesOn(chip)),
    isSplit: describeSplit(result) !== undefined,
    verdict,
    made: {
      chip,
      writes: result.made ?? [],
      named,
      masks: new Map(bits ? splitAmong(placement, bits) : []),
    },
    walk,
    edit: isRepeatable ? saveEdit(chip, named, result.value, bits) : undefined,
    movedSince,
    writeAgain: rewrite(edit),
    writeEarlier:
      before === undefined || clearsFlags
        ? undefined
        : rewrite({ ...edit, value: extractBits(before, ref.bits) & (mask ?? -1n) }, known?.doubt),
    whyNotUndoable: clearsFlags
      ? 'a cleared flag cannot be set again'
      : (WHY_NOT_UNDOABLE[verdict] ?? unknownBefore),
  };
  const lackedPower = result.failure?.fix === 'keepPowered';
  return logWrite(entry, () => !lackedPower || currentChip(chip).power?.status === 'suspended');
}

/**
 * Writes an edit and shows any failure as a notice. Resolves with the write's log entry, or with
 * undefined if nothing was sent.
 */
export function writeEdit(
  chip: Chip,
  edit: Edit,
  walk?: Repetition,
): Promise<WriteEntry | undefined> {
  if (!checkWritesOn()) return Promise.resolve(undefined);
  const sending = whileWriting(send(chip, edit, walk));
  reporting(sending);
  return sending.catch(() => undefined);
}

export async function editValue(source: Source, edit: Edit): Promise<boolean> {
  return mayEdit(source) && (await writeEdit(source.chip!, edit)) !== undefined;
}
