import fs from 'node:fs';
import { liveAccess } from '@shared/compare/live-access';
import {
  compareParties,
  pairParties,
  type Comparison,
  type LiveAccess,
  type Party,
} from '@shared/compare/parties';
import { rowWriter, stepsTowards, summarise, toMarkdown } from '@shared/compare/report';
import { exportTargetOf } from '@shared/export-target';
import { exportSteps, type ExportFormat } from '@shared/exports/export-steps';
import { describeFailure, refusal } from '@shared/failure';
import { firstWord } from '@shared/find-chip';
import type { Answers } from '@shared/imports/imported';
import { effectiveMap } from '@shared/maps/effective';
import type { RegisterMap } from '@shared/maps/map';
import { keepValuesWhole } from '@shared/maps/whole-values';
import { hex } from '@shared/numbers';
import type { Span } from '@shared/ranges';
import { quote } from '@shared/text';
import type { SharedOptions } from '../options';
import { formatTable, print, printJson, tell } from '../output';
import { loadMapOption, pickChip, powerChip, withSession, type Session } from '../session';
import { partiesOfFile, readValuesFile } from '../values-file';

export interface DiffOptions extends Omit<Answers, 'table'> {
  /** One for both sides, or one for each. */
  table?: string[];
  to?: ExportFormat | 'markdown';
  hideNoisy?: boolean;
  only?: Span[];
}

const DIFF_EXIT = { same: 0, different: 1 };

function isFile(operand: string): boolean {
  return (
    operand === '-' ||
    operand.includes('/') ||
    /\.[a-z]\w*$/i.test(operand) ||
    fs.existsSync(operand)
  );
}

async function compareOperands(
  operands: string[],
  own: DiffOptions,
  shared: SharedOptions,
  session?: Session,
): Promise<Comparison[]> {
  const chips = [];
  for (const operand of operands)
    chips.push(isFile(operand) ? undefined : (await pickChip(session!, operand)).chip);
  const sides: Party[][] = [];
  for (const [index, operand] of operands.entries()) {
    const chip = chips[index];
    const table = own.table?.[index] ?? own.table?.[0];
    const content = chip
      ? undefined
      : await readValuesFile(
          operand,
          { ...own, table, addressBits: shared.addressBits },
          chips[1 - index],
        );
    sides.push(
      content
        ? partiesOfFile(content, operand, table)
        : [{ name: chip!.name, chip: chip!, ranges: own.only ?? chip!.layout.ranges }],
    );
  }
  const { pairs, unpaired } = pairParties(sides[0]!, sides[1]!);
  for (const { name } of unpaired) tell(`${name} is on one side only`);
  for (const chip of chips) if (chip) await powerChip(session!, chip);

  const access = session && liveAccess(session.engine.call, 'diff');
  const live = {
    ...access,
    findNoise: own.hideNoisy ? access?.findNoise : undefined,
  } as LiveAccess;
  const comparisons = [];
  for (const [a, b] of pairs) comparisons.push(await compareParties(a, b, live));
  return comparisons;
}

function mapOf({ a, b }: Comparison, loaded: RegisterMap | undefined): RegisterMap {
  return effectiveMap('list' in a ? b.name : a.name, loaded);
}

function comparisonJson(comparison: Comparison, map: RegisterMap): object {
  const { a, b, diff } = comparison;
  const row = rowWriter(diff, map);
  const differences = diff.differences.map((each) => ({
    kind: each.kind,
    ...row(each),
    bits: each.kind === 'different' ? hex(each.bits) : undefined,
  }));
  return { a: a.name, b: b.name, counts: diff.counts, differences };
}

function formatComparison(
  comparison: Comparison,
  map: RegisterMap,
  labels: [string, string],
  own: DiffOptions,
  shared: SharedOptions,
): string {
  const { a, b, diff } = comparison;
  if (own.to === 'markdown') return toMarkdown(diff, map, labels);
  if (own.to) {
    const target =
      'chip' in a
        ? { addressBits: shared.addressBits, ...exportTargetOf(a.chip) }
        : { addressBits: shared.addressBits, busAddress: own.busAddress };
    const chip = [a, b].find((party) => 'chip' in party)?.chip;
    const steps = keepValuesWhole(stepsTowards(diff, 'b', map), map, chip);
    return steps.length > 0
      ? exportSteps({ kind: 'sequence', name: firstWord(a.name), steps }, own.to, target)
      : '';
  }
  if (diff.differences.length === 0) return '';
  const rows = diff.differences.map(rowWriter(diff, map));
  return formatTable([
    [a.name, '', ...labels, ''],
    ...rows.map((row) => [row.address, row.name, row.a, row.b, row.changes.join(', ')]),
  ]);
}

function tellOutcome({ a, b, diff }: Comparison): void {
  const named = [a, b].every((party) => !('list' in party));
  if (named && firstWord(a.name) !== firstWord(b.name))
    tell(`${quote(a.name)} and ${quote(b.name)} are different kinds of chip`);
  for (const { registers } of [diff.a, diff.b]) {
    for (const problem of registers.problems) if (problem.cure) tell(describeFailure(problem));
  }
  tell(`${'list' in a ? b.name : a.name}: ${summarise(diff)}`);
}

export async function diff(
  labels: [string, string],
  own: DiffOptions,
  shared: SharedOptions,
): Promise<number> {
  const filesOnly = labels.every(isFile);
  if ((own.table?.length ?? 0) > (filesOnly ? 2 : 1))
    throw refusal('There are more --table options than files');
  if (filesOnly && own.hideNoisy) throw refusal('--hide-noisy needs a live chip on one side');
  if (own.only && labels.some(isFile))
    throw refusal('--only is for two chips', "Against a file, the file's addresses are compared.");
  const loaded = await loadMapOption(shared);
  const comparisons = filesOnly
    ? await compareOperands(labels, own, shared)
    : await withSession(shared, (session) => compareOperands(labels, own, shared, session));
  if (own.to && own.to !== 'markdown' && comparisons.length > 1)
    throw refusal('A sequence is for one chip', 'Pick one with --table.');

  if (shared.json) printJson(comparisons.map((each) => comparisonJson(each, mapOf(each, loaded))));
  for (const comparison of comparisons) {
    const text = shared.json
      ? ''
      : formatComparison(comparison, mapOf(comparison, loaded), labels, own, shared);
    if (text) print(text);
    tellOutcome(comparison);
  }
  const total = (kind: 'same' | 'different'): number =>
    comparisons.reduce((sum, each) => sum + each.diff.counts[kind], 0);
  if (total('same') + total('different') === 0)
    throw refusal('No register has a value on both sides');
  return total('different') > 0 ? DIFF_EXIT.different : DIFF_EXIT.same;
}
