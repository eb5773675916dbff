import type { Actions } from '../../platform/run-command';
import {
  showAsCode,
  subjectOfCells,
  subjectOfWrites,
  type CodeSubject,
} from '../../state/code-subjects';
import { currentSource } from '../../state/current-source';
import { currentHostId } from '../../state/host';
import { needsRegisters } from '../../state/obstacles';
import { selectedAddresses } from '../../state/selection';
import { registerWritesOf, useWrites, type WriteEntry } from '../../state/write-log';

function selectionAsCode(): void {
  const source = currentSource()!;
  const addresses = selectedAddresses(source);
  const selection = subjectOfCells(source, 'The selection', addresses);
  const content = source.file?.content;
  const all: CodeSubject[] =
    content && content.kind !== 'snapshot'
      ? [{ title: 'The whole file, in its order', list: content, target: selection.target }]
      : [];
  showAsCode(addresses.length > 1 ? [selection, ...all] : [...all, selection]);
}

function chipOf({ made, earlierRun }: WriteEntry): string | undefined {
  return made?.chip.key ?? earlierRun?.chip;
}

/** The entries of all runs that wrote a chip's registers on this host. */
function registerEntries(): WriteEntry[] {
  const { entries } = useWrites.getState();
  return entries.filter((entry) => entry.hostId === currentHostId() && chipOf(entry) !== undefined);
}

function hasWrites(entries: WriteEntry[]): boolean {
  return entries.some((entry) => registerWritesOf(entry).length > 0);
}

function writesAsCode(): void {
  const entries = registerEntries();
  const ofChips = [...new Set(entries.map(chipOf))].map((chip) =>
    entries.filter((entry) => chipOf(entry) === chip),
  );
  const ofThisRun = ofChips.map((all) => all.filter(({ earlierRun }) => !earlierRun));
  const withEarlier = ofChips.filter((all) => all.some(({ earlierRun }) => earlierRun));
  const subjectsOf = (lists: WriteEntry[][], remark: string): CodeSubject[] =>
    lists
      .filter(hasWrites)
      .map((own) => subjectOfWrites(`The writes to ${own[0]!.target}${remark}`, own));
  showAsCode([...subjectsOf(ofThisRun, ''), ...subjectsOf(withEarlier, ', with earlier runs')]);
}

function needsWrites(): string | undefined {
  return hasWrites(registerEntries()) ? undefined : 'No register has been written on this host yet';
}

export const CODE_ACTIONS = {
  selectionAsCode: { run: selectionAsCode, obstacle: needsRegisters },
  writesAsCode: { run: writesAsCode, obstacle: needsWrites },
} satisfies Actions;
