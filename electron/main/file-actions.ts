import type { PayloadOf, ReplyOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { tally } from '@shared/model/tally';
import { saveSnapshot } from '../files/save-snapshot';
import { writeFileAtomically } from '../files/write-file';
import type { FileDialogs } from './file-dialogs';
import type { HostSession } from './host-session';

export async function exportSnapshot(
  dialogs: FileDialogs,
  session: HostSession,
  { name, ...request }: PayloadOf<WindowCalls['exportSnapshot']>,
): Promise<ReplyOf<WindowCalls['exportSnapshot']>> {
  const target = await dialogs.chooseTarget(name, 'json');
  if (target === undefined) return null;
  const snapshot = await session.call('snapshot', request);
  await saveSnapshot(target, snapshot);
  return {
    path: target,
    tally: tally(snapshot.chips.map((chip) => chip.registers)),
    omitted: snapshot.chips.filter((chip) => chip.omitted).map((chip) => chip.name),
  };
}

export async function saveText(
  dialogs: FileDialogs,
  { name, extension, text }: PayloadOf<WindowCalls['saveText']>,
): Promise<string | null> {
  const target = await dialogs.chooseTarget(name, extension);
  if (target === undefined) return null;
  await writeFileAtomically(target, text);
  return target;
}
