import { refusal } from '../failure';
import { snapshotOf } from '../imports/final-values';
import type { StepList } from '../imports/imported';
import { stepFault } from '../imports/step-fault';
import { formatSnapshot } from '../snapshot/write';
import { writeCci, writePlainC } from './c';
import { writeCsv } from './csv';
import { writeI2ctransfer } from './i2ctransfer';
import type { ExportTarget } from './target';
import { writeV4l2Dbg } from './v4l2-dbg';
import { withoutGaps } from './writes';

export type { ExportTarget };

export const EXPORT_FORMATS = {
  c: { label: 'C table', extension: 'c' },
  cci: { label: 'C table for CCI', extension: 'c' },
  i2ctransfer: { label: 'i2ctransfer script', extension: 'sh' },
  'v4l2-dbg': { label: 'v4l2-dbg commands', extension: 'sh' },
  csv: { label: 'CSV', extension: 'csv' },
  json: { label: 'Snapshot', extension: 'json' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

function writeJson(list: StepList, { name }: ExportTarget): string {
  const snapshot = snapshotOf({ ...list, name }, list.kind);
  const { bus, busAddress, addressBits } = list;
  snapshot.chips[0]!.converted = { bus, busAddress, addressBits };
  if (list.kind === 'sequence') snapshot.chips[0]!.sequence = withoutGaps(list.steps);
  return formatSnapshot(snapshot);
}

const WRITERS: Record<ExportFormat, (list: StepList, target: ExportTarget) => string> = {
  c: writePlainC,
  cci: writeCci,
  i2ctransfer: writeI2ctransfer,
  'v4l2-dbg': writeV4l2Dbg,
  csv: writeCsv,
  json: writeJson,
};

function checkWidth(bits: number | undefined, what: string): void {
  if (bits === undefined || (bits % 8 === 0 && bits >= 8 && bits <= 64)) return;
  throw refusal(`${what} cannot have ${bits} bits`, 'Give a multiple of 8, up to 64.');
}

/** The target overrides what the list says. Refuses what the format cannot express. */
export function exportSteps(
  list: StepList,
  format: ExportFormat,
  target: ExportTarget = {},
): string {
  if (list.steps.length === 0) throw refusal('There is nothing to export');
  for (const [index, step] of list.steps.entries()) {
    const fault = stepFault(step);
    if (fault) throw refusal(`Step ${index + 1} cannot be exported: ${fault}`);
  }
  const addressBits = target.addressBits ?? list.addressBits;
  checkWidth(addressBits, 'An address');
  checkWidth(target.valueBits, 'A register');
  return WRITERS[format](list, {
    ...target,
    name: target.name ?? list.name,
    bus: target.bus ?? list.bus,
    busAddress: target.busAddress ?? list.busAddress,
    addressBits,
  });
}
