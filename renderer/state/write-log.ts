import type { SavedEdit } from '@shared/formats/settings/saved-writes';
import type { Chip } from '@shared/model/chip';
import type { NamedValue } from '@shared/model/map/lookup';
import { wentWrong, type RegisterWrite, type WriteVerdict } from '@shared/model/write-result';
import { call } from '../platform/ipc';
import { dismissNotices, notify } from '../platform/notices';
import { createStore } from '../platform/store';
import { currentHostId } from './host';

export type UndoDirection = 'undo' | 'redo';

/** Marks a write made by Undo or Redo, or for a kept edit. These do not join the undo history. */
export type Repetition = UndoDirection | 'kept';

/** Undoes or repeats a logged write. Resolves with the new log entry, if a write was sent. */
export type Rewrite = (walk?: UndoDirection) => Promise<WriteEntry | undefined>;

/** The individual register writes behind one entry of the write log. */
export interface MadeWrites {
  chip: Chip;
  writes: RegisterWrite[];
  /** The register or field that the user edited. Unset if a file's write sequence was applied. */
  named?: NamedValue;
  /** By register address: the bits that the user edited. The other bits were only preserved. */
  masks: ReadonlyMap<bigint, bigint>;
}

export interface WriteEntry {
  id: number;
  /** When the write was sent, and when its outcome was known, as `Date.now()` times. */
  time: number;
  endTime: number;
  hostId: string;
  target: string;
  what: string;
  /** The last value known before the write. No extra read is made to find it. */
  before?: string;
  /** True if `before` is what a trace saw the driver write, and was not read from the chip. */
  isBeforeSeen?: boolean;
  written: string;
  /** What was read back, or why nothing was. */
  outcome: string;
  verdict: WriteVerdict;
  /** Text that says who has overwritten this write's value. Only a trace can detect this. */
  overwritten?: string;
  made?: MadeWrites;
  /** The entry is a file's sequence of steps or a set of formats, which may have changed any register of the chip. */
  isSequence?: boolean;
  /** The value needed several bus messages, so the chip may briefly have held a mixed value. */
  isSplit?: boolean;
  walk?: Repetition;
  /** Set for an edit that can be kept, or made again in a later run. */
  edit?: SavedEdit;
  /**
   * Set for an entry from an earlier run, which is never undone. `writes` is unset if there were
   * too many to save.
   */
  earlierRun?: { chip?: string; writes?: RegisterWrite[] };
  writeEarlier?: Rewrite;
  writeAgain?: Rewrite;
  /** Why the write cannot be undone, worded as part of a sentence for the user. */
  whyNotUndoable?: string;
  /** Returns a reason if the written address may now mean another register, or else undefined. */
  movedSince?: () => string | undefined;
}

interface WriteStore {
  allowed: boolean;
  entries: WriteEntry[];
  /** The undo stack and the redo stack. The last entry of each is used next. */
  past: WriteEntry[];
  future: WriteEntry[];
  /** The number of writes and sequences that have started but are not logged yet. */
  underWay: number;
}

export const useWrites = createStore<WriteStore>(
  {
    allowed: false,
    entries: [],
    past: [],
    future: [],
    underWay: 0,
  },
  { ofHost: ['past', 'future'], ofEngine: ['allowed'] },
);

export async function allowWrites(allowed: boolean): Promise<void> {
  await call('allowWrites', { allowed });
  useWrites.setState({ allowed });
}

/** Returns whether writes are on. If not, it shows a notice with a button to switch them on. */
export function checkWritesOn(): boolean {
  const { allowed } = useWrites.getState();
  if (!allowed) {
    notify('Writes are off, so nothing was written.', 'warning', {
      holds: () => !useWrites.getState().allowed,
      action: { label: 'Switch writes on', run: () => allowWrites(true) },
    });
  }
  return allowed;
}

/** Counts `work` as a write in progress. Undo waits for it, or it would undo the wrong write. */
export function whileWriting<T>(work: Promise<T>): Promise<T> {
  const count = (change: number): void =>
    useWrites.setState(({ underWay }) => ({ underWay: underWay + change }));
  count(1);
  return work.finally(() => count(-1));
}

/** Returns this run's writes on this host. Other hosts may have a chip of the same name. */
export function writesOnThisHost(): WriteEntry[] {
  const { entries } = useWrites.getState();
  return entries.filter(({ hostId, earlierRun }) => hostId === currentHostId() && !earlierRun);
}

export function registerWritesOf({ made, earlierRun }: WriteEntry): RegisterWrite[] {
  return made?.writes ?? earlierRun?.writes ?? [];
}

export function amendWrite({ id }: WriteEntry, change: Partial<WriteEntry>): void {
  useWrites.setState(({ entries }) => ({
    entries: entries.map((entry) => (entry.id === id ? { ...entry, ...change } : entry)),
  }));
}

/**
 * Adds a write to the log, and shows a notice if it went wrong. A failure's notice is dismissed
 * once `stillHolds` returns false.
 */
export function logWrite(
  write: Omit<WriteEntry, 'id' | 'endTime'>,
  stillHolds = (): boolean => true,
): WriteEntry {
  const { entries, past } = useWrites.getState();
  const entry = { ...write, id: (entries.at(-1)?.id ?? -1) + 1, endTime: Date.now() };
  useWrites.setState({
    entries: [...entries, entry],
    ...(!entry.walk && { past: [...past, entry], future: [] }),
  });
  // Dismiss earlier refusals, since this write was accepted.
  dismissNotices(({ failure }) => failure?.refused === true);
  const isLatest = (): boolean =>
    !useWrites
      .getState()
      .entries.some(
        ({ id, target, what }) => id > entry.id && target === entry.target && what === entry.what,
      );
  const text = `${entry.what}: ${entry.outcome}`;
  if (entry.verdict === 'differs') notify(text, 'warning', { holds: isLatest });
  if (wentWrong(entry.verdict))
    notify(text, 'failure', { holds: () => isLatest() && stillHolds() });
  return entry;
}
