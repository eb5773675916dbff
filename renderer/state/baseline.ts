import { findReading, type RegisterBlock } from '@shared/model/register-block';
import type { Cell } from './cells/cell';
import { useFiles, type OpenFile } from './open-files';
import type { Source } from './source';

// A baseline is a snapshot in the tree, so it can be browsed, compared and restored like any other.

const PREFIX = 'baseline of ';

export function baselinePath({ id }: Source): string {
  return PREFIX + id;
}

export function baselineFile(source: Source): OpenFile | undefined {
  return useFiles.getState().files.find(({ path }) => path === baselinePath(source));
}

export function isBaseline({ path }: OpenFile): boolean {
  return path.startsWith(PREFIX);
}

export interface Baseline {
  registers: RegisterBlock;
  /** When its last register had been read. */
  takenAt: number;
}

const made = new WeakMap<OpenFile, Baseline>();

/** The same object for as long as the baseline stands. */
export function baselineOf(source: Source): Baseline | undefined {
  const file = baselineFile(source);
  if (!file) return undefined;
  const { chips, takenAt = '' } = file.snapshot;
  if (!made.has(file))
    made.set(file, { registers: chips[0]!.registers, takenAt: Date.parse(takenAt) });
  return made.get(file);
}

/** A value from before the baseline says nothing of what has changed since. */
export function wasReadSince({ takenAt }: Baseline, cell: Cell | undefined): boolean {
  return (cell?.readAt ?? 0) >= takenAt;
}

export function differsFrom(
  baseline: Baseline | undefined,
  address: bigint,
  cell: Cell | undefined,
): boolean {
  if (!baseline || cell?.value === undefined || !wasReadSince(baseline, cell)) return false;
  const was = findReading(baseline.registers, address)?.value;
  return was !== undefined && was !== cell.value;
}
