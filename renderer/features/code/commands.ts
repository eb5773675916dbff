import { exportTargetOf } from '@shared/formats/code/target';
import { spellPage } from '@shared/model/paging';
import type { Actions } from '../../platform/run-command';
import { showAsCode, subjectOfCells, type CodeSubject } from '../../state/code-subjects';
import { currentSource } from '../../state/current-source';
import { needsRegisters } from '../../state/obstacles';
import { selectedAddresses } from '../../state/selection';
import { useWrites } from '../../state/write-log';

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

function writesAsCode(): void {
  const byChip = new Map<string, CodeSubject>();
  for (const { made, hostId } of useWrites.getState().entries) {
    if (!made?.writes.length) continue;
    const { chip, writes } = made;
    const key = `${hostId} ${chip.key}`;
    const subject = byChip.get(key) ?? {
      title: `The writes to ${chip.name}`,
      list: { kind: 'sequence', name: chip.name, steps: [] },
      target: exportTargetOf(chip),
    };
    for (const write of writes)
      subject.list.steps.push({
        kind: 'value',
        ...write,
        address: spellPage(chip.paging, write.address),
      });
    byChip.set(key, subject);
  }
  showAsCode([...byChip.values()]);
}

function needsWrites(): string | undefined {
  const hasWritten = useWrites.getState().entries.some(({ made }) => made?.writes.length);
  return hasWritten ? undefined : 'No register has been written yet';
}

export const CODE_ACTIONS = {
  selectionAsCode: { run: selectionAsCode, obstacle: needsRegisters },
  writesAsCode: { run: writesAsCode, obstacle: needsWrites },
} satisfies Actions;
