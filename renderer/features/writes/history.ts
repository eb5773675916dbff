// Saves the list of writes and the kept edits with the workspace, and brings them back.
import { MAX_SAVED_REGISTER_WRITES } from '@shared/base/limits';
import { hex } from '@shared/base/numbers';
import type { SavedEdit, SavedWrite } from '@shared/formats/settings/saved-writes';
import { formatLocation, parseLocation } from '@shared/model/location';
import { call } from '../../platform/ipc';
import { reporting } from '../../platform/notices';
import { useWrites, type WriteEntry } from '../../state/write-log';
import { confirm } from '../../ui/Confirmation';
import { useKept } from './kept-edits';

/** A longer text, such as the outcome of a sequence that lists failures, is saved only in part. */
const LONGEST_TEXT = 4000;

function cut(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function toSaved(entry: WriteEntry): SavedWrite {
  const { id, time, hostId, target, before, isBeforeSeen, verdict, overwritten } = entry;
  const { isSequence, walk, edit, made } = entry;
  const fits = made && made.writes.length <= MAX_SAVED_REGISTER_WRITES;
  return {
    ...{ id, time, hostId, target, before, isBeforeSeen, verdict, overwritten },
    ...{ isSequence, walk, edit },
    what: cut(entry.what),
    written: cut(entry.written),
    outcome: cut(entry.outcome),
    chip: made?.chip.key,
    registers: fits
      ? made.writes.map(({ address, value, size, continues = false }) => [
          formatLocation(address),
          hex(value),
          size,
          continues,
        ])
      : undefined,
  };
}

function fromSaved({ chip, registers, ...entry }: SavedWrite): WriteEntry {
  const writes = registers?.map(([address, value, size, continues]) => ({
    address: parseLocation(address),
    value: BigInt(value),
    size,
    continues,
  }));
  return { ...entry, endTime: entry.time, earlierRun: { chip, writes } };
}

/** Shows what earlier runs saved, and from now on saves every change. */
export function followHistory(writes: SavedWrite[], kept: SavedEdit[]): void {
  useWrites.setState({ entries: writes.map(fromSaved) });
  useKept.setState({ edits: kept });
  useWrites.subscribe(({ entries }, before) => {
    if (entries === before.entries) return;
    const changed = entries.filter((entry, index) => entry !== before.entries[index]);
    for (const entry of changed) reporting(call('saveWrite', { write: toSaved(entry) }));
  });
  useKept.subscribe(({ edits }, before) => {
    if (edits !== before.edits) reporting(call('saveKeptEdits', { edits }));
  });
}

export async function clearWrites(): Promise<void> {
  const agreed = await confirm({
    title: 'Clear the list of writes?',
    text: 'The listed writes can then no longer be undone or exported. The chips and the kept edits stay as they are.',
    yes: 'Clear the list',
  });
  if (!agreed) return;
  await call('forgetWrites', {});
  useWrites.setState({ entries: [], past: [], future: [] });
}
