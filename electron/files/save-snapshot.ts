import { refusal } from '@shared/failure';
import { MAX_FILE_BYTES } from '@shared/limits';
import type { Snapshot } from '@shared/snapshot/snapshot';
import { formatSnapshot } from '@shared/snapshot/write';
import { writeFileAtomically } from './write-file';

export async function saveSnapshot(path: string, snapshot: Snapshot): Promise<void> {
  const text = formatSnapshot(snapshot);
  if (Buffer.byteLength(text) > MAX_FILE_BYTES) {
    throw refusal('The snapshot would be too large to open again', 'Give a smaller range.');
  }
  await writeFileAtomically(path, text);
}
