import { count } from '@shared/base/text';
import { wentWrong } from '@shared/model/write-result';
import { notify } from '../../platform/notices';
import { useWrites, type WriteEntry } from '../../state/write-log';

function skipEntry(entry: WriteEntry, reason: string): void {
  const past = useWrites.getState().past.filter((each) => each !== entry);
  useWrites.setState({ past });
  const next = past.length > 0 ? ` Undo again to go on with ${past.at(-1)!.what}.` : '';
  notify(`${entry.what} cannot be undone: ${reason}. It stays as it is.${next}`, 'warning', {
    holds: () => useWrites.getState().past === past,
  });
}

function describeRepeated({ isSequence, made, what, target, written }: WriteEntry): string {
  if (!isSequence) return `${what} of ${target} is ${written} again`;
  if (!made) return `the ${what} of ${target}`;
  return `the restore of ${what} to ${target}, in ${count(made.writes.length, 'register')}`;
}

async function walk(direction: 'undo' | 'redo', entry: WriteEntry): Promise<void> {
  const rewrite = direction === 'undo' ? entry.writeEarlier! : entry.writeAgain!;
  const made = await rewrite(direction);
  if (!made || wentWrong(made.verdict)) return;
  const without = (stack: WriteEntry[]): WriteEntry[] => stack.filter((each) => each !== entry);
  useWrites.setState(({ past, future }) =>
    direction === 'undo'
      ? { past: without(past), future: [...future, entry] }
      : { past: [...past, entry], future: without(future) },
  );
  if (made.verdict !== 'confirmed') return;
  const verb = direction === 'undo' ? 'Undone' : 'Redone';
  notify(`${verb}: ${describeRepeated(made)}.`, 'info', {
    holds: () => useWrites.getState().entries.at(-1) === made,
  });
}

export async function undo(): Promise<void> {
  const entry = useWrites.getState().past.at(-1)!;
  const reason = entry.whyNotUndoable ?? entry.movedSince?.();
  if (reason === undefined && entry.writeEarlier) await walk('undo', entry);
  else skipEntry(entry, reason ?? 'the value before it is not known');
}

export function redo(): Promise<void> {
  return walk('redo', useWrites.getState().future.at(-1)!);
}
