import type { Step, StepList } from '../../model/sequence-step';
import { parseCellNumber, type Radix } from '../text/cell-number';

const BARE = /^[0-9a-f]+$/i;
const BINARY = /^0b(?:[01]{8}){1,4}$/i;
/** Words that happen to be hex. */
const WORD = /^(?:add|added|bad|dead|dec|def|face|feed)$/i;

export function isBare(cell: string): boolean {
  return BARE.test(cell) && !BINARY.test(cell) && !WORD.test(cell);
}

/** Decimal numbers have neither letters nor leading zeros. */
export function showsHex(cell: string): boolean {
  return isBare(cell) && /[a-f]|^0./i.test(cell);
}

/** Bare digits that mean one thing in hex and another in decimal. */
export function needsRadix(cell: string): boolean {
  return /^[1-9]\d+$/.test(cell);
}

export function parseCell(cell: string, radix: Radix | undefined): bigint | undefined {
  if (WORD.test(cell)) return undefined;
  return parseCellNumber(cell, BINARY.test(cell) ? undefined : radix);
}

/** Where a file does not say: a dump has each register once, and neither delays nor masks. */
export function kindOf(steps: Step[]): StepList['kind'] {
  if (steps.some(({ kind }) => kind === 'gap')) return 'dump';
  const seen = new Set<bigint>();
  for (const step of steps) {
    if (step.kind !== 'value' || step.mask !== undefined || seen.has(step.address)) {
      return 'sequence';
    }
    seen.add(step.address);
  }
  return 'dump';
}
