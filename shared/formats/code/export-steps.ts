import { refusal } from '../../base/failure';
import { followPages, selectsPage, withPageWrites } from '../../model/follow-pages';
import { hasPage } from '../../model/location';
import type { Paging } from '../../model/paging';
import type { Step, StepList } from '../../model/sequence-step';
import { stepFault } from '../../model/step-fault';
import { withPausesAs } from '../../model/trace/pauses';
import { inHalfOrder } from '../../model/wire-format';
import { writeCci, writePlainC } from './c';
import { writeCsv } from './csv';
import { writeI2ctransfer } from './i2ctransfer';
import { writeJson } from './json';
import type { ExportTarget } from './target';
import { writeV4l2Dbg } from './v4l2-dbg';

interface Writer {
  label: string;
  extension: string;
  write: (list: StepList, target: ExportTarget) => string;
  /**
   * Set for formats that are shell scripts: whether the script accesses the chip directly over I2C
   * (`wire`) or through the V4L2 driver's debug register callbacks (`driver`).
   */
  goesTo?: 'wire' | 'driver';
  /** The format can record a register that has no value, and can record a register's page. */
  keepsGaps?: boolean;
  /** The format can record which chip (bus address) each step is for. */
  namesChips?: boolean;
}

export const EXPORT_FORMATS = {
  c: { label: 'C table', extension: 'c', write: writePlainC },
  cci: { label: 'C table for CCI', extension: 'c', write: writeCci },
  i2ctransfer: {
    label: 'i2ctransfer script',
    extension: 'sh',
    write: writeI2ctransfer,
    goesTo: 'wire',
    namesChips: true,
  },
  'v4l2-dbg': {
    label: 'v4l2-dbg commands',
    extension: 'sh',
    write: writeV4l2Dbg,
    goesTo: 'driver',
  },
  csv: { label: 'CSV', extension: 'csv', write: writeCsv, keepsGaps: true, namesChips: true },
  json: {
    label: 'Snapshot',
    extension: 'json',
    write: writeJson,
    keepsGaps: true,
    namesChips: true,
  },
} satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

export function keepsGaps(format: ExportFormat): boolean {
  return 'keepsGaps' in EXPORT_FORMATS[format];
}

function checkWidth(bits: number | undefined, what: string): void {
  if (bits === undefined || (bits % 8 === 0 && bits >= 8 && bits <= 64)) return;
  throw refusal(`${what} cannot have ${bits} bits`, 'Give a multiple of 8, up to 64.');
}

function withHalvesInOrder(step: Step, target: ExportTarget): Step {
  if (step.kind !== 'value' || step.spread) return step;
  const reorder = (value: bigint): bigint => inHalfOrder(value, step.size, target);
  return { ...step, value: reorder(step.value), mask: step.mask && reorder(step.mask) };
}

/**
 * Adds writes to the chip's page-select register where the export needs them. They can be left out
 * when the driver's debug callbacks take the page as part of the address (`paging.inAddress`).
 */
function withPages(writer: Writer, list: StepList, paging: Paging | undefined): Step[] {
  if (!paging?.inAddress) {
    const hasPages = list.steps.some((step) => step.kind !== 'delay' && hasPage(step.address));
    return hasPages ? withPageWrites(list, paging) : list.steps;
  }
  const steps = followPages(list, paging);
  const switchesPages = list.kind === 'sequence' && steps.some((step) => selectsPage(paging, step));
  const needsWrites = writer.goesTo === 'wire' || (switchesPages && writer.goesTo !== 'driver');
  return needsWrites ? withPageWrites({ ...list, steps }, paging) : steps;
}

function inTermsOf(writer: Writer, list: StepList, target: ExportTarget): StepList {
  if (writer.keepsGaps) return list;
  const commented = { ...list, steps: withPausesAs('comments', list.steps) };
  const steps = withPages(writer, commented, target.paging);
  const reorders = writer.goesTo === 'wire' && target.lowHalfFirst;
  return {
    ...list,
    steps: reorders ? steps.map((step) => withHalvesInOrder(step, target)) : steps,
  };
}

/**
 * Converts steps to text in an export format. Settings in `target` override those in `list`. Throws
 * a refusal if the format cannot express a step.
 */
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
  const writer: Writer = EXPORT_FORMATS[format];
  if (list.chips && !writer.namesChips)
    throw refusal(
      `${writer.label} cannot hold the writes of several chips`,
      'Choose one of the bus addresses.',
      'chooseBusAddress',
    );
  // The target describes one chip, so its register width, byte order and paging are not applied to
  // a list for several chips.
  if (list.chips)
    return writer.write(inTermsOf(writer, list, {}), {
      name: list.name,
      bus: target.bus ?? list.bus,
      addressBits,
    });
  return writer.write(inTermsOf(writer, list, target), {
    ...target,
    name: target.name ?? list.name,
    bus: target.bus ?? list.bus,
    busAddress: target.busAddress ?? list.busAddress,
    addressBits,
  });
}

/**
 * Drops and counts the registers with no value (their read failed or was skipped), unless the
 * export format can record them.
 */
export function expressible(
  list: StepList,
  format: ExportFormat,
): { list: StepList; leftOut: number } {
  const steps = keepsGaps(format) ? list.steps : list.steps.filter(({ kind }) => kind !== 'gap');
  return { list: { ...list, steps }, leftOut: list.steps.length - steps.length };
}
