import { refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { exportTargetOf } from '@shared/formats/code/target';
import { keepValuesWhole } from '@shared/model/map/whole-values';
import type { Step } from '@shared/model/sequence-step';
import type { Actions } from '../../platform/run-command';
import { showAsCode, targetOfName, type CodeSubject } from '../../state/code-subjects';
import { currentSource } from '../../state/current-source';
import { selectedAddresses } from '../../state/selection';
import type { Source } from '../../state/source';
import { useWrites } from '../../state/write-log';

function stepAt({ cells }: Source, address: bigint): Step {
  const cell = cells.get(address);
  if (!cell)
    throw refusal(
      `${hex(address)} has not been read`,
      'Scroll through the selection, or export a snapshot and open that.',
    );
  if (cell.problem) return { kind: 'gap', address, problem: cell.problem };
  return { kind: 'value', address, value: cell.value!, size: cell.size || undefined };
}

/** The values on screen. Nothing is read for it. */
function selectionAsCode(): void {
  const source = currentSource();
  if (!source?.ranges.length) throw refusal('No registers are selected');
  const { name, chip, file } = source;
  const whole = file?.content.kind === 'snapshot' ? undefined : file?.content;
  const target = chip ? exportTargetOf(chip) : targetOfName(name);
  const addresses = selectedAddresses(source);
  const steps = addresses
    .filter((address) => chip ?? source.cells.get(address))
    .map((address) => stepAt(source, address));
  const selection: CodeSubject = {
    title: 'The selection',
    list: { ...whole, kind: 'dump', name, steps: keepValuesWhole(steps, source.map, chip) },
    target,
  };
  const all: CodeSubject[] = whole
    ? [{ title: 'The whole file, in its order', list: whole, target }]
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
    for (const write of writes) subject.list.steps.push({ kind: 'value', ...write });
    byChip.set(key, subject);
  }
  if (byChip.size === 0) throw refusal('No register has been written yet');
  showAsCode([...byChip.values()]);
}

export const CODE_ACTIONS = {
  selectionAsCode,
  writesAsCode,
} satisfies Actions;
