import { refusal } from '@shared/base/failure';
import { MAX_FILE_BYTES } from '@shared/base/limits';
import { encodeSnapshot } from '@shared/formats/snapshot/write';
import type { Snapshot } from '@shared/model/snapshot';
import { writeFileAtomically } from './write-file';

export async function saveSnapshot(path: string, snapshot: Snapshot): Promise<void> {
  const bytes = Buffer.concat(encodeSnapshot(snapshot));
  if (bytes.length > MAX_FILE_BYTES) {
    throw refusal('The snapshot would be too large to open again', 'Give a smaller range.');
  }
  await writeFileAtomically(path, bytes);
}
