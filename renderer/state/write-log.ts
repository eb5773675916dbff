import { create } from 'zustand';
import type { Chip } from '@shared/model/chip';
import { wentWrong, type RegisterWrite, type WriteVerdict } from '@shared/model/write-result';
import { call } from '../platform/ipc';
import { notify } from '../platform/notices';

export interface WriteEntry {
  id: number;
  time: number;
  hostId: string;
  target: string;
  what: string;
  /** The last value known before the write. Nothing is read to find it. */
  before?: string;
  written: string;
  /** What was read back, or why nothing was. */
  outcome: string;
  verdict: WriteVerdict;
  /** The register writes that it came to, for turning them into code. */
  made?: { chip: Chip; writes: RegisterWrite[] };
  writeEarlierValue?: () => void;
}

export const useWrites = create<{ allowed: boolean; entries: WriteEntry[] }>(() => ({
  allowed: false,
  entries: [],
}));

export async function toggleWrites(): Promise<void> {
  const allowed = !useWrites.getState().allowed;
  await call('allowWrites', { allowed });
  useWrites.setState({ allowed });
}

/** Whether writes are on. If not, the user is told how to switch them on. */
export function checkWritesOn(): boolean {
  const { allowed } = useWrites.getState();
  if (!allowed) notify('Writes are off. Switch them on in the toolbar, or with Ctrl+E.', 'warning');
  return allowed;
}

export function logWrite(entry: Omit<WriteEntry, 'id' | 'time'>): void {
  useWrites.setState(({ entries }) => ({
    entries: [...entries, { ...entry, id: entries.length, time: Date.now() }],
  }));
  const text = `${entry.what}: ${entry.outcome}`;
  if (entry.verdict === 'differs') notify(text, 'warning');
  if (wentWrong(entry.verdict)) notify(text, 'failure');
}
