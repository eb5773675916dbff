import { attempt, refusal } from '@shared/base/failure';
import { count } from '@shared/base/text';
import { EXPORT_FORMATS, exportSteps, type ExportFormat } from '@shared/formats/code/export-steps';
import { exportTargetOf, type ExportTarget } from '@shared/formats/code/target';
import { busAddressInName } from '@shared/model/bus-address';
import { keepValuesWhole } from '@shared/model/map/whole-values';
import { toPagedLocation, type Paging } from '@shared/model/paging';
import type { Step, StepList } from '@shared/model/sequence-step';
import { copyText } from '../platform/output';
import { createStore } from '../platform/store';
import { addressText } from './address-text';
import { currentHostId, useHost } from './host';
import type { Source } from './source';
import { registerWritesOf, type WriteEntry } from './write-log';

/** A list of register steps that the user can export as code. */
export interface CodeSubject {
  title: string;
  /** A caveat that the user should read before using the code. */
  remark?: string;
  list: StepList;
  target: ExportTarget;
  /** The steps are from the list of writes, and can be opened as a file in order to apply them. */
  isOfWrites?: boolean;
}

export const useCode = createStore<{ subjects?: CodeSubject[]; format?: ExportFormat }>({});

export function showAsCode(subjects: CodeSubject[], format?: ExportFormat): void {
  useCode.setState({ subjects, format });
}

/**
 * Copies register steps to the clipboard as code. Opens the code dialog instead if the export
 * fails, a register has no value, or the user must give an address width.
 */
export async function copyAsCode(subject: CodeSubject, format: ExportFormat): Promise<void> {
  const { list, target } = subject;
  const hasGaps = list.steps.some(({ kind }) => kind === 'gap');
  const mustAsk =
    hasGaps || (format === 'i2ctransfer' && !(target.addressBits ?? list.addressBits));
  const code = attempt(() => exportSteps(list, format, target));
  if (code.ok && !mustAsk) await copyText(code.value, `it as ${EXPORT_FORMATS[format].label}`);
  else showAsCode([subject], format);
}

export function targetOfFile(name: string, paging: Paging | undefined): ExportTarget {
  const busAddress = busAddressInName(name);
  return busAddress ? { bus: busAddress.bus, busAddress: busAddress.address, paging } : { paging };
}

export function subjectOfSteps(source: Source, title: string, steps: Step[]): CodeSubject {
  const { name, chip, file, map, paging } = source;
  const whole = file?.content.kind === 'snapshot' ? undefined : file?.content;
  return {
    title,
    list: {
      ...whole,
      ...source.saved?.converted,
      chips: undefined,
      kind: 'dump',
      name,
      steps: keepValuesWhole(steps, map, chip),
    },
    target: chip ? exportTargetOf(chip) : targetOfFile(name, paging),
  };
}

/** Prepares the register writes of some entries of the write log, which are all of one chip. */
export function subjectOfWrites(title: string, entries: WriteEntry[]): CodeSubject {
  const { made, earlierRun, hostId, target: name } = entries.at(-1)!;
  const present = hostId === currentHostId() ? useHost.getState().seenChips : undefined;
  const chip = made?.chip ?? present?.get(earlierRun!.chip!);
  const steps = entries
    .flatMap(registerWritesOf)
    .map(({ address, size, value, continues }): Step => {
      return {
        kind: 'value',
        address: toPagedLocation(chip?.paging, address),
        size,
        value,
        continues,
      };
    });
  const lost = entries.filter((entry) => entry.earlierRun && !entry.earlierRun.writes).length;
  return {
    title,
    remark: lost > 0 ? `Left out, being too long to save: ${count(lost, 'sequence')}` : undefined,
    list: { kind: 'sequence', name, steps },
    target: chip ? exportTargetOf(chip) : targetOfFile(name, undefined),
    isOfWrites: true,
  };
}

function stepAt(source: Source, address: bigint): Step {
  const cell = source.cells.get(address);
  if (!cell)
    throw refusal(
      `${addressText(source, address)} has not been read`,
      'Choose Hardware, Read all registers.',
    );
  if (cell.problem) return { kind: 'gap', address, problem: cell.problem };
  return { kind: 'value', address, value: cell.value!, size: cell.size || undefined };
}

/** Prepares the cached values of registers for export as code, without reading the hardware. */
export function subjectOfCells(source: Source, title: string, addresses: bigint[]): CodeSubject {
  const steps = addresses.map((address) => stepAt(source, address));
  return subjectOfSteps(source, title, steps);
}
