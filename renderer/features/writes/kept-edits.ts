// The edits that the user keeps, to write them again after a driver or a reboot has undone them.
import { attempt, attemptAsync, describeFailure, refusal } from '@shared/base/failure';
import { MAX_KEPT_EDITS } from '@shared/base/limits';
import { count } from '@shared/base/text';
import type { EngineEvents } from '@shared/contract/engine';
import type { RegisterEdit, SavedEdit } from '@shared/formats/settings/saved-writes';
import { findControl } from '@shared/model/control';
import { placeValue } from '@shared/model/value-placement';
import { wentWrong } from '@shared/model/write-result';
import { call, callQuietly } from '../../platform/ipc';
import { notify, reporting } from '../../platform/notices';
import { createStore } from '../../platform/store';
import { useCaptureNodes } from '../../state/capture-nodes';
import { liveCells } from '../../state/cells/live-cells';
import { setControl } from '../../state/controls';
import { chipSource } from '../../state/current-source';
import { writeEdit } from '../../state/edit-value';
import { currentHostId } from '../../state/host';
import { refOfEdit, restoreEdit, withValue } from '../../state/saved-edit';
import { useStream } from '../../state/stream';
import {
  checkWritesOn,
  useWrites,
  writesOnThisHost,
  type MadeWrites,
  type WriteEntry,
} from '../../state/write-log';

interface KeptStore {
  /** The kept edits of all hosts, in the order in which they are written. */
  edits: SavedEdit[];
  /** The edits are written again after each stream start. */
  followsStarts: boolean;
}

export const useKept = createStore<KeptStore>(
  { edits: [], followsStarts: false },
  { ofEngine: ['followsStarts'] },
);

/** Identifies what an edit changes, whatever its value. */
export function editId(edit: SavedEdit): string {
  const what = 'control' in edit ? [edit.control] : [edit.address, edit.size ?? 1, edit.mask];
  return [edit.hostId, edit.chip, ...what].join('|');
}

export function keptOnThisHost(): SavedEdit[] {
  return useKept.getState().edits.filter(({ hostId }) => hostId === currentHostId());
}

export function keep(...wanted: SavedEdit[]): void {
  // A later edit of the same thing replaces an earlier one, and takes the later place.
  const all = [...useKept.getState().edits, ...wanted];
  const edits = all.filter(
    (edit, index) => !all.slice(index + 1).some((later) => editId(later) === editId(edit)),
  );
  if (edits.length > MAX_KEPT_EDITS) throw refusal(`At most ${MAX_KEPT_EDITS} edits can be kept`);
  useKept.setState({ edits });
}

export function stopKeeping(edit: SavedEdit): void {
  useKept.setState(({ edits }) => ({
    edits: edits.filter((each) => editId(each) !== editId(edit)),
  }));
  if (keptOnThisHost().length === 0) stopFollowingStarts();
}

/** The edits of this run that stand: those that have not been undone. */
export function standingEdits(): SavedEdit[] {
  const { past } = useWrites.getState();
  return writesOnThisHost().flatMap(({ id, edit }) =>
    edit && past.some((each) => each.id === id) ? edit : [],
  );
}

/** Gives a kept edit the bits of a later write that overlap it. */
function merged(kept: RegisterEdit, { chip, writes, masks }: MadeWrites): RegisterEdit {
  const placed = attempt(() => placeValue(chip, refOfEdit(kept)));
  let whole = BigInt(kept.value);
  for (const { address, shift } of placed.ok ? placed.value.parts : []) {
    const write = writes.find((each) => each.address === address);
    if (!write) continue;
    const bits = masks.get(address) ?? BigInt.asUintN(write.size * 8, -1n);
    whole = (whole & ~(bits << shift)) | ((write.value & bits) << shift);
  }
  return withValue(kept, whole);
}

/** Makes the kept edits follow a new edit, so that writing them again never takes that back. */
function followEdit({ edit, made, walk }: WriteEntry): void {
  if (!edit || walk === 'kept') return;
  const follow = (kept: SavedEdit): SavedEdit => {
    if (editId(kept) === editId(edit)) return edit;
    const isOfChip = kept.hostId === edit.hostId && kept.chip === edit.chip;
    return made && isOfChip && 'address' in kept ? merged(kept, made) : kept;
  };
  const { edits } = useKept.getState();
  if (edits.length > 0) useKept.setState({ edits: edits.map(follow) });
}

/** Makes a saved edit again, through the write guard. Undefined if nothing was sent. */
export async function repeatEdit(edit: SavedEdit, walk?: 'kept'): Promise<WriteEntry | undefined> {
  const source = chipSource(edit.chip);
  if (!source?.card) throw refusal(`${edit.label} was not written, since ${edit.chipName} is gone`);
  if (!('control' in edit)) return writeEdit(source.chip, restoreEdit(source, edit), walk);
  const list = await call('listControls', { chip: edit.chip, quietly: true });
  return setControl(source, findControl(list, edit.control), BigInt(edit.value), walk);
}

async function writeInOrder(chips: string[] | undefined): Promise<void> {
  const edits = keptOnThisHost().filter(({ chip }) => chips?.includes(chip) ?? true);
  for (const [index, edit] of edits.entries()) {
    const done = await attemptAsync(() => repeatEdit(edit, 'kept'));
    if (done.ok && done.value && !wentWrong(done.value.verdict)) continue;
    const reason = done.ok ? '' : ` ${describeFailure(done.failure)}`;
    const amount = `${index} of ${count(edits.length, 'kept edit')}`;
    return notify(`Wrote ${amount}, and stopped at ${edit.label}.${reason}`, 'failure');
  }
  if (edits.length > 0) notify(`Wrote ${count(edits.length, 'kept edit')} again.`);
}

let lastWriting = Promise.resolve();

/** Writes the kept edits of `chips`, or of all chips. It waits for an earlier call to finish. */
export function writeKeptEdits(chips?: string[]): Promise<void> {
  if (!checkWritesOn()) return Promise.resolve();
  return (lastWriting = lastWriting.then(() => writeInOrder(chips)));
}

export function stopFollowingStarts(): void {
  if (useKept.getState().followsStarts) callQuietly('followStreamStarts', { nodes: [] });
  useKept.setState({ followsStarts: false });
}

export async function followStarts(): Promise<void> {
  if (!checkWritesOn()) return;
  useKept.setState({ followsStarts: true });
  const followed = await attemptAsync(async () => {
    const all = await call('listCaptureNodes', {});
    const nodes = all.flatMap(({ node, chips }) => (chips.length > 0 ? node : []));
    if (useKept.getState().followsStarts) await call('followStreamStarts', { nodes });
  });
  if (!followed.ok) receiveStreamStart({ failure: followed.failure });
}

function afterStart(chips: string[]): Promise<void> {
  if (!useKept.getState().followsStarts) return Promise.resolve();
  // The driver has just written its tables.
  for (const chip of chips) liveCells(chip).outdate();
  return writeKeptEdits(chips);
}

export function receiveStreamStart({ node, failure }: EngineEvents['streamStarted']): void {
  if (node !== undefined)
    reporting(call('describeCaptureNode', { node }).then(({ chips }) => afterStart(chips)));
  if (!failure) return;
  notify(
    `Kept edits follow only Regscope's own stream, since other programs' cannot be seen. ${describeFailure(failure)}`,
    'warning',
    { lasting: true, holds: () => useKept.getState().followsStarts },
  );
}

export function followKeptEdits(): void {
  useWrites.subscribe(({ entries, allowed }, before) => {
    if (!allowed) stopFollowingStarts();
    if (entries.length > before.entries.length) followEdit(entries.at(-1)!);
  });
  useStream.subscribe(({ running }, before) => {
    if (running && !before.running)
      reporting(afterStart(useCaptureNodes.getState().streaming!.chips));
  });
}
