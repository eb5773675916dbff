import { Option } from 'commander';
import {
  areSameKind,
  compareParties,
  type Comparison,
  entryOf,
  hasTrace,
  type LiveReader,
  pairParties,
  type Party,
} from '@shared/analysis/compare/parties';
import { describeSelectors, patchTowards } from '@shared/analysis/compare/patch';
import { comparePipelines, type PipelineSide } from '@shared/analysis/compare/pipelines';
import { rowWriter, summarise, toMarkdown } from '@shared/analysis/compare/report';
import {
  describeSettingDifference,
  type SettingDifference,
} from '@shared/analysis/compare/settings';
import { FailureError, refusal, toFailure } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { definedOf } from '@shared/base/objects';
import { formatTable } from '@shared/base/plain-text';
import { count, printable, quote } from '@shared/base/text';
import { effectiveMap } from '@shared/chips/effective-map';
import { mapOfSaved } from '@shared/formats/snapshot/names';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { liveReader } from '@shared/contract/live-reader';
import { EXPORT_FORMATS, exportSteps, type ExportFormat } from '@shared/formats/code/export-steps';
import { exportTargetOf, exportTargetOfEntry } from '@shared/formats/code/target';
import type { Span } from '@shared/model/address-ranges';
import { firstWord } from '@shared/model/find-chip';
import { cardOf, videoNodesOf } from '@shared/model/inventory';
import { toLocationJson } from '@shared/model/location';
import type { RegisterMap } from '@shared/model/map/map';
import { keepValuesWhole } from '@shared/model/map/whole-values';
import { fitSpans } from '@shared/model/paging';
import {
  addAnswerOptions,
  answersOf,
  listOption,
  parseRangesOption,
  soleAddress,
  type AnswerOptions,
} from '../input/answer-options';
import type { SharedOptions } from '../input/options';
import { hintsOf, isFile, partiesOfFile, readValuesFile } from '../input/values-file';
import { loadMapOption, pickChip, powerChip } from '../session/pick-chip';
import { withSession, type Session } from '../session/session';
import { print, printJson, tell } from '../terminal/output';
import { reportPrograms } from '../terminal/program-report';
import { checkOutput } from '../terminal/standard-output';
import type { DefineCommand } from './command';
import { failureText } from '../terminal/failure-text';

interface DiffOptions extends Omit<AnswerOptions, 'table'> {
  /** The `--table` values: one for both files, or one for each file. */
  table?: string[];
  to?: ExportFormat | 'markdown';
  hideNoisy?: boolean;
  only?: Span[];
  program?: boolean;
  final?: boolean;
}

const DIFF_EXIT = { same: 0, different: 1 };

async function compareOperands(
  operands: string[],
  own: DiffOptions,
  shared: SharedOptions,
  session?: Session,
): Promise<{ comparisons: Comparison[]; pipeline?: SettingDifference[] }> {
  const picks = [];
  for (const operand of operands)
    picks.push(isFile(operand) ? undefined : await pickChip(session!, operand));
  const chips = picks.map((pick) => pick?.chip);
  const sides: Party[][] = [];
  const pipelines: PipelineSide[] = [];
  for (const [index, operand] of operands.entries()) {
    const chip = chips[index];
    const table = own.table?.[index] ?? own.table?.[0];
    const content = chip
      ? undefined
      : await readValuesFile(
          operand,
          answersOf({ ...own, table }, shared),
          hintsOf(chips[1 - index]),
          picks[1 - index]?.map ?? effectiveMap(shared.chip, await loadMapOption(shared)),
        );
    const saved = content?.kind === 'snapshot' ? content.snapshot.pipeline : undefined;
    pipelines.push(chip ? videoNodesOf(cardOf(session!.inventory, chip.key)) : saved);
    sides.push(
      content
        ? partiesOfFile(content, operand, table, shared)
        : [
            {
              name: chip!.name,
              chip: chip!,
              ranges: own.only
                ? fitSpans(chip!.paging, own.only)
                : rangesWithMap(chip!, picks[index]!.map),
            },
          ],
    );
  }
  const compared = await comparePipelines(pipelines[0], pipelines[1], (nodes) =>
    session!.engine.call('readPipeline', { nodes }),
  );
  for (const node of compared?.closedNodes ?? [])
    tell(`${node} was left closed, so its format is not compared; -d opens it`);
  const pipeline = compared?.differences;
  const { pairs, unpaired } = pairParties(sides[0]!, sides[1]!, !pipeline);
  for (const { name } of unpaired) tell(`${name} is on one side only`);
  for (const chip of chips) if (chip) await powerChip(session!, chip);

  const reader = session && liveReader(session.engine.call, 'diff');
  const live = {
    ...reader,
    findNoise: own.hideNoisy ? reader?.findNoise : undefined,
  } as LiveReader;
  const comparisons = [];
  for (const [a, b] of pairs) comparisons.push(await compareParties(a, b, live));
  return { comparisons, pipeline };
}

function mapOf({ a, b }: Comparison, loaded: RegisterMap | undefined): RegisterMap {
  const [first, second] = 'list' in a ? [b, a] : [a, b];
  const entry = (entryOf(first) ?? entryOf(second))?.name;
  const named = [a, b].flatMap((party) =>
    'saved' in party && party.saved.names ? party.saved : [],
  );
  return mapOfSaved(named[0] ?? {}, entry, effectiveMap(entry, loaded));
}

function comparisonJson(comparison: Comparison, map: RegisterMap): object {
  const { a, b, diff } = comparison;
  const row = rowWriter(diff, map);
  const differences = diff.differences.map((each) => ({
    kind: each.kind,
    ...row(each),
    ...toLocationJson(each.address),
    bits: each.kind === 'different' ? hex(each.bits) : undefined,
  }));
  return { a: a.name, b: b.name, counts: diff.counts, differences, controls: comparison.controls };
}

function formatComparison(
  comparison: Comparison,
  map: RegisterMap,
  labels: [string, string],
  own: DiffOptions,
  shared: SharedOptions,
): string {
  const { a, b, diff, paging } = comparison;
  if (own.to === 'markdown') return toMarkdown(diff, map, labels);
  if (own.to) {
    const target =
      'chip' in a
        ? { addressBits: shared.addressBits, ...exportTargetOf(a.chip) }
        : {
            ...exportTargetOfEntry(shared.chip),
            ...definedOf({ addressBits: shared.addressBits }),
            busAddress: soleAddress(own),
          };
    const chip = [a, b].find((party) => 'chip' in party)?.chip;
    const patch = patchTowards(diff, 'b', map, paging);
    const remark = describeSelectors(patch);
    if (remark) tell(`note: ${remark}. To identify the pages, give --page-register or --chip.`);
    const steps = keepValuesWhole(patch.steps, map, chip);
    return steps.length > 0
      ? exportSteps({ kind: 'sequence', name: firstWord(a.name), steps }, own.to, {
          ...target,
          paging,
        })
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
  if (named && !areSameKind(a, b))
    tell(`${quote(a.name)} and ${quote(b.name)} are different kinds of chip`);
  for (const { registers } of [diff.a, diff.b]) {
    for (const problem of registers.problems) if (problem.cure) tell(failureText(problem));
  }
  tell(`${'list' in a ? b.name : a.name}: ${summarise(diff)}`);
}

async function diff(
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
  const { comparisons, pipeline } = filesOnly
    ? await compareOperands(labels, own, shared)
    : await withSession(shared, (session) => compareOperands(labels, own, shared, session));
  if (own.to && own.to !== 'markdown' && comparisons.length > 1)
    throw refusal('A sequence is for one chip', 'Pick one with --table or --bus-address.');
  if (own.program ?? (!own.final && !own.to && !pipeline && comparisons.every(hasTrace))) {
    const differs = reportPrograms(comparisons, (each) => mapOf(each, loaded), shared.json);
    return differs ? DIFF_EXIT.different : DIFF_EXIT.same;
  }

  if (shared.json) {
    const [first = { a: labels[0], b: labels[1] }, ...rest] = comparisons.map((each) =>
      comparisonJson(each, mapOf(each, loaded)),
    );
    printJson([{ ...first, pipeline }, ...rest]);
  }
  function listSettings(kind: string, differences: SettingDifference[] = []): void {
    const lines = differences.map((each) =>
      printable(`${kind} ${describeSettingDifference(each)}`),
    );
    if (lines.length > 0 && !shared.json) (own.to ? tell : print)(lines.join('\n'));
  }
  for (const comparison of comparisons) {
    const text = shared.json
      ? ''
      : formatComparison(comparison, mapOf(comparison, loaded), labels, own, shared);
    if (text) print(text);
    listSettings('control', comparison.controls);
    tellOutcome(comparison);
  }
  listSettings('pipeline', pipeline);
  if (pipeline) tell(`pipeline: ${count(pipeline.length, 'difference')}`);
  const total = (kind: 'same' | 'different'): number =>
    comparisons.reduce((sum, each) => sum + each.diff.counts[kind], 0);
  if (total('same') + total('different') === 0 && !pipeline)
    throw refusal('No register has a value on both sides');
  const settings = [pipeline, ...comparisons.map(({ controls }) => controls)];
  const differs = total('different') > 0 || settings.some((each) => each?.length);
  return differs ? DIFF_EXIT.different : DIFF_EXIT.same;
}

export const define: DefineCommand = (command, { shared, finish }) =>
  addAnswerOptions(
    command.arguments('<a> <b>'),
    listOption('--table <name>', 'which table, mode, section or chip; twice for A and B'),
  )
    .description('compare files or chips; exits 0 if the same, 1 if different, 2 on trouble')
    .addOption(
      new Option('--to <format>', 'a report, or a sequence that turns A into B').choices([
        'markdown',
        ...Object.keys(EXPORT_FORMATS),
      ]),
    )
    .addOption(
      new Option(
        '--program',
        'compare two sequences write by write, as is usual for a trace',
      ).conflicts(['to', 'final']),
    )
    .option('--final', 'compare the values that a trace leaves')
    .option('--hide-noisy', 'sample for a moment, and hide bits that change by themselves')
    .option('--only <ranges>', 'the addresses to compare on two chips', parseRangesOption)
    .action(async (a: string, b: string, own: DiffOptions) => {
      try {
        finish(await diff([a, b], own, shared()));
        await checkOutput();
      } catch (error) {
        // Exit status 1 means "different" for diff, so mark every failure as refused, which exits
        // with 2.
        throw new FailureError({ ...toFailure(error), refused: true });
      }
    });
