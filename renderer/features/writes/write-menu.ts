import type { MenuGroups } from '../../platform/context-menu';
import { subjectOfWrites } from '../../state/code-subjects';
import { chipSource } from '../../state/current-source';
import { currentHostId } from '../../state/host';
import { chipEntries, codeEntries, copyEntry, goToEntry } from '../../state/value-menu';
import { checkWritesOn, registerWritesOf, type WriteEntry } from '../../state/write-log';
import { keep, repeatEdit } from './kept-edits';

export function writeMenu(entry: WriteEntry): MenuGroups {
  const { what, before, written, outcome, made, writeEarlier, edit, earlierRun } = entry;
  const isHere = entry.hostId === currentHostId();
  const source = isHere && made ? chipSource(made.chip.key) : undefined;
  const named = made?.named;
  const code = registerWritesOf(entry).length
    ? codeEntries(() => subjectOfWrites(`The write of ${what}`, [entry]))
    : [];
  const writeAgain = entry.writeAgain ?? (edit && (() => checkWritesOn() && repeatEdit(edit)));
  const texts = [
    copyEntry('Written', written),
    copyEntry('Before', before),
    copyEntry('Result', `${what}: ${outcome}`),
  ];
  const noEarlier = earlierRun
    ? 'It was made in an earlier run, and the chip may have changed since'
    : 'No earlier value can be written';
  return [
    [{ label: 'Copy as', submenu: [texts, code] }],
    source && named ? chipEntries(source, named) : [],
    [
      {
        label: 'Restore',
        keys: writeEarlier && before,
        obstacle: isHere ? (writeEarlier ? undefined : noEarlier) : 'It was made on another host',
        run: writeEarlier,
      },
      isHere && writeAgain && { label: 'Write again', run: writeAgain },
      isHere && edit && { label: 'Keep this edit', run: () => keep(edit) },
    ],
    [source && named && goToEntry(source, named)],
  ];
}
