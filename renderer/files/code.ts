import { create } from 'zustand';
import { exportTargetOf } from '@shared/export-target';
import type { ExportTarget } from '@shared/exports/export-steps';
import { refusal } from '@shared/failure';
import { busAddressInName } from '@shared/i2c';
import type { StepList } from '@shared/imports/imported';
import { keepValuesWhole } from '@shared/maps/whole-values';
import { hex } from '@shared/numbers';
import type { Step } from '@shared/steps';
import { selectedAddresses } from '../grid/actions';
import { currentSource, type Source } from '../registers/source';
import { useWrites } from '../writes/store';

/** Something that can be turned into code. */
export interface CodeSubject {
  title: string;
  list: StepList;
  target: ExportTarget;
}

export const useCode = create<{ subjects?: CodeSubject[] }>(() => ({}));

export function showAsCode(subjects: CodeSubject[]): void {
  useCode.setState({ subjects });
}

export function targetOfName(name: string): ExportTarget {
  const place = busAddressInName(name);
  return place ? { bus: place.bus, busAddress: place.address } : {};
}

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
export function selectionAsCode(): void {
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

export function writesAsCode(): void {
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
