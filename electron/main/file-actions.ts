import { clipboard } from 'electron';
import { refusal } from '@shared/base/failure';
import type { PayloadOf, ReplyOf } from '@shared/contract/table';
import type { WindowCalls } from '@shared/contract/window';
import { withNames } from '@shared/formats/snapshot/names';
import { tally } from '@shared/model/tally';
import { saveSnapshot } from '../files/save-snapshot';
import { writeFileAtomically } from '../files/write-file';
import type { FileDialogs } from './file-dialogs';
import type { HostSession } from './host-session';
import type { MapFiles } from './map-files';
import type { Opener } from './opener';

/** Matches text that is a single number. The largest 64-bit value has 20 decimal digits. */
const ONE_NUMBER = /^(0x)?([\da-f]{1,20})(h)?[,;]?$/i;

export async function exportSnapshot(
  { dialogs, session, maps }: { dialogs: FileDialogs; session: HostSession; maps: MapFiles },
  { name, ...request }: PayloadOf<WindowCalls['exportSnapshot']>,
): Promise<ReplyOf<WindowCalls['exportSnapshot']>> {
  const target = await dialogs.chooseTarget(name, 'json');
  if (target === undefined) return null;
  const snapshot = await session.call('snapshot', request);
  const chips = snapshot.chips.map((saved, index) =>
    withNames(saved, maps.mapOf(request.parts[index]!.chip)),
  );
  await saveSnapshot(target, { ...snapshot, chips });
  return {
    path: target,
    tally: tally(snapshot.chips.map((chip) => chip.registers)),
    omitted: [
      ...snapshot.chips.filter((chip) => chip.omitted).map((chip) => chip.name),
      ...(request.pipelineOf && !snapshot.pipeline ? ['the pipeline'] : []),
    ],
  };
}

export async function saveFile(
  dialogs: FileDialogs,
  { name, extension, content }: PayloadOf<WindowCalls['saveFile']>,
): Promise<string | null> {
  const target = await dialogs.chooseTarget(name, extension);
  if (target === undefined) return null;
  await writeFileAtomically(target, content);
  return target;
}

export async function paste(
  opener: Opener,
  onCell: boolean,
): Promise<ReplyOf<WindowCalls['paste']>> {
  // Newer versions of Electron read the clipboard asynchronously.
  const text = await Promise.resolve(clipboard.readText());
  if (text.trim() === '')
    throw refusal('The clipboard holds no text', 'Copy a value, a dump or a table first.');
  const [, prefix, digits, suffix] = ONE_NUMBER.exec(text.trim()) ?? [];
  if (digits === undefined) {
    await opener.paste(text);
    return null;
  }
  if (!onCell)
    throw refusal('The clipboard holds one number', 'Click the cell that it is for, then paste.');
  return { digits: digits.toLowerCase(), isMarkedHex: (prefix ?? suffix) !== undefined };
}
