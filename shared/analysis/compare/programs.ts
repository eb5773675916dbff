// Compares two sequences as programs: write by write and in order, not by their final values.
import { diffArrays } from 'diff';
import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import { count } from '../../base/text';
import { inRegisters } from '../../model/final-values';
import { followPages } from '../../model/follow-pages';
import { formatLocation, type Location } from '../../model/location';
import type { RegisterMap } from '../../model/map/map';
import { nameAt } from '../../model/map/name-at';
import type { Paging } from '../../model/paging';
import type { StepList, ValueStep } from '../../model/sequence-step';

/**
 * The kinds of difference between sequences. A `missing` write is only in A, an `extra` one only in
 * B.
 */
const KINDS = ['missing', 'extra', 'changed', 'reordered'] as const;

interface Write {
  /** The write's position among its side's register writes, counted from 1. */
  number: number;
  step: ValueStep;
  key: string;
}

export interface ProgramDifference {
  kind: (typeof KINDS)[number];
  address: Location;
  a?: Write;
  b?: Write;
}

export interface ProgramDiff {
  same: number;
  differences: ProgramDifference[];
}

/** The most differing writes to search for. The diff's time grows with the square of this limit. */
const MOST_EDITS = 4000;

function writesOf(list: StepList, paging: Paging | undefined): Write[] {
  const steps = followPages(list, paging)
    .filter((step) => step.kind === 'value')
    .flatMap((step) => (step.spread ? (inRegisters(step, undefined) ?? [step]) : [step]));
  return steps.map((step, index) => ({
    number: index + 1,
    step,
    key: `${step.address} ${step.value} ${step.mask ?? ''}`,
  }));
}

/** Pairs writes that have the same key, in order, and removes the paired writes from both sets. */
function pairUp(
  as: Set<Write>,
  bs: Set<Write>,
  keyOf: (write: Write) => unknown,
): [Write, Write][] {
  const waiting = new Map<unknown, Write[]>();
  for (const b of bs) waiting.set(keyOf(b), [...(waiting.get(keyOf(b)) ?? []), b]);
  return [...as].flatMap((a): [Write, Write][] => {
    const b = waiting.get(keyOf(a))?.shift();
    return b && as.delete(a) && bs.delete(b) ? [[a, b]] : [];
  });
}

export function diffPrograms(first: StepList, second: StepList, paging?: Paging): ProgramDiff {
  const [as, bs] = [writesOf(first, paging), writesOf(second, paging)];
  if (as.length + bs.length === 0) throw refusal('Neither side has a write to compare');
  const comparator = (a: Write, b: Write): boolean => a.key === b.key;
  const edits = diffArrays(as, bs, { comparator, maxEditLength: MOST_EDITS });
  if (!edits)
    throw refusal(
      `The two sequences differ in more than ${count(MOST_EDITS, 'write')}`,
      'Filter the trace, or compare the final values.',
      'compareFinalValues',
    );
  const onlyA = new Set(edits.flatMap(({ removed, value }) => (removed ? value : [])));
  const onlyB = new Set(edits.flatMap(({ added, value }) => (added ? value : [])));
  const positions = new Map(edits.flatMap(({ value }) => value).map((write, at) => [write, at]));
  const same = as.length - onlyA.size;
  const paired = (
    kind: ProgramDifference['kind'],
    keyOf: (write: Write) => unknown,
  ): ProgramDifference[] =>
    pairUp(onlyA, onlyB, keyOf).map(([a, b]) => ({ kind, address: a.step.address, a, b }));
  const differences: ProgramDifference[] = [
    ...paired('reordered', ({ key }) => key),
    ...paired('changed', ({ step }) => step.address),
    ...[...onlyA].map((a) => ({ kind: 'missing' as const, address: a.step.address, a })),
    ...[...onlyB].map((b) => ({ kind: 'extra' as const, address: b.step.address, b })),
  ];
  const positionOf = ({ a, b }: ProgramDifference): number => positions.get(a ?? b!)!;
  return { same, differences: differences.sort((x, y) => positionOf(x) - positionOf(y)) };
}

export function summariseProgramDiff({ same, differences }: ProgramDiff): string {
  const amounts = KINDS.map(
    (kind) => `${differences.filter((each) => each.kind === kind).length} ${kind}`,
  );
  return `${amounts.join(', ')}, ${same} the same`;
}

export const PROGRAM_HEADINGS = ['In B it is', 'Address', 'Name', 'A', 'B'];

export function programRow(
  { kind, address, a, b }: ProgramDifference,
  map: RegisterMap,
  addressBytes?: number,
): string[] {
  const size = (a ?? b)!.step.size ?? 1;
  const side = (write: Write | undefined): string =>
    write ? `${hex(write.step.value, size)} as write ${write.number}` : '';
  return [
    kind,
    formatLocation(address, addressBytes),
    nameAt(map, address, size) ?? '',
    side(a),
    side(b),
  ];
}
