// Reads and sets a chip's V4L2 controls.
import { attemptAsync, describeFailure, type Failure, type Result } from '@shared/base/failure';
import {
  describeControlChange,
  describeControlValue,
  type Control,
  type ControlList,
} from '@shared/model/control';
import { call } from '../platform/ipc';
import { notify, reportFailure } from '../platform/notices';
import { createStore } from '../platform/store';
import { liveCells } from './cells/live-cells';
import { currentHostId } from './host';
import type { LiveSource } from './source';
import {
  checkWritesOn,
  logWrite,
  whileWriting,
  type Repetition,
  type WriteEntry,
} from './write-log';

/** Each chip's controls, keyed by `Source.id`. */
export const useControls = createStore<{ lists: Record<string, Result<ControlList> | undefined> }>(
  { lists: {} },
  { ofHost: 'all' },
);

/**
 * Fills in the last known value of each control that this poll did not read. Such controls keep
 * `isUnread`, so the panel can mark them.
 */
function withEarlierValues(
  list: ControlList,
  before: Result<ControlList> | undefined,
): ControlList {
  const earlier = new Map(
    before?.ok ? before.value.controls.map(({ id, value }) => [id, value]) : [],
  );
  const controls = list.controls.map((control) =>
    control.isUnread ? { ...control, value: earlier.get(control.id) } : control,
  );
  return { ...list, controls };
}

function show({ id }: LiveSource, list: Result<ControlList> | undefined): void {
  useControls.setState(({ lists }) => ({
    lists: {
      ...lists,
      [id]: list?.ok ? { ok: true, value: withEarlierValues(list.value, lists[id]) } : list,
    },
  }));
}

export function forgetControls(source: LiveSource): void {
  show(source, undefined);
}

export async function readControls(source: LiveSource, quietly = false): Promise<void> {
  show(source, await attemptAsync(() => call('listControls', { chip: source.chip.key, quietly })));
}

/**
 * Adds a failed change of a V4L2 control to the write log. A change that was refused before
 * anything was written only shows an error message.
 */
export function logControlFailure(
  sending: Pick<WriteEntry, 'hostId' | 'time' | 'target' | 'what' | 'written'>,
  failure: Failure,
): void {
  if (failure.refused) return reportFailure(failure);
  logWrite({
    ...sending,
    outcome: describeFailure(failure),
    verdict: failure.outcomeUnknown ? 'unknown' : 'failed',
    whyNotUndoable: 'it failed',
  });
}

export async function setControl(
  source: LiveSource,
  control: Control,
  value: bigint,
  walk?: Repetition,
): Promise<WriteEntry | undefined> {
  if (!checkWritesOn()) return undefined;
  const { key, name } = source.chip;
  const sending = {
    hostId: currentHostId(),
    time: Date.now(),
    target: name,
    what: control.name,
    written: describeControlValue(control, value),
  };
  const sent = await whileWriting(
    attemptAsync(() => call('setControl', { chip: key, id: control.id, value })),
  );
  // The driver may have written any register, so mark all cached values as stale.
  if (sent.ok || !sent.failure.refused) liveCells(key).outdate();
  if (!sent.ok) {
    logControlFailure(sending, sent.failure);
    return undefined;
  }
  const { before, accepted, wasAsleep, list } = sent.value;
  const isKnown = ({ id, isUnread, flags }: Control): boolean =>
    id === control.id && !!isUnread && !flags.includes('volatile');
  const controls = list.controls.map((each) =>
    isKnown(each) ? { ...each, value: accepted, isUnread: false } : each,
  );
  show(source, { ok: true, value: { ...list, controls } });
  const outcome = describeControlChange(sent.value);
  const earlier = before.value;
  const edit = {
    hostId: sending.hostId,
    chip: key,
    chipName: name,
    label: control.name,
    control: control.name,
    value: String(accepted),
    shown: describeControlValue(control, accepted),
  };
  if (wasAsleep) notify(`${control.name}: ${outcome}.`, 'warning');
  return logWrite({
    ...sending,
    before: earlier === undefined ? undefined : describeControlValue(control, earlier),
    outcome,
    verdict:
      accepted !== value && control.type !== 'button'
        ? 'differs'
        : wasAsleep
          ? 'unchecked'
          : 'confirmed',
    walk,
    edit: control.type === 'button' ? undefined : edit,
    writeEarlier:
      earlier === undefined
        ? undefined
        : (direction) => setControl(source, control, earlier, direction),
    writeAgain: (direction) => setControl(source, control, value, direction),
  });
}
