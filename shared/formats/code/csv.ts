import Papa from 'papaparse';
import { hex } from '../../base/numbers';
import { printable } from '../../base/text';
import { addressOf, pageOf } from '../../model/location';
import type { Step, StepList } from '../../model/sequence-step';

const COLUMNS = [
  'bus_address',
  'page',
  'address',
  'value',
  'size',
  'spread',
  'mask',
  'delay_ms',
  'error',
  'skipped',
  'action',
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

/** Matches a cell that a spreadsheet would run as a formula. Some skip leading spaces first. */
export const FORMULA = /^\s*[=+\-@]/;

function toRow(step: Step, isSequence: boolean): Row {
  if (step.kind === 'delay') return { delay_ms: String(step.ms), action: 'delay' };
  const page = pageOf(step.address);
  const location = {
    page: page === undefined ? page : hex(page),
    address: hex(addressOf(step.address)),
  };
  if (step.kind === 'gap') {
    const { skipped, cause, errno = 'failed' } = step.problem;
    if (skipped) return { ...location, skipped: printable(cause).trim() || 'skipped' };
    return { ...location, error: printable(errno) };
  }
  const { value, size, spread } = step;
  const mask = step.mask === undefined ? undefined : hex(step.mask, size);
  const action = isSequence ? 'write' : undefined;
  const chip = step.busAddress === undefined ? {} : { bus_address: hex(step.busAddress) };
  return {
    ...chip,
    ...location,
    value: hex(value, size),
    size: size?.toString(),
    spread,
    mask,
    action,
  };
}

/** Writes one row per step, in order. Optional columns appear only if some step uses them. */
export function writeCsv({ kind, steps }: StepList): string {
  const rows = steps.map((step) => toRow(step, kind === 'sequence'));
  const fields = COLUMNS.filter(
    (column) => column === 'address' || column === 'value' || rows.some((row) => row[column]),
  );
  return `${Papa.unparse({ fields, data: rows }, { newline: '\n', escapeFormulae: FORMULA })}\n`;
}
