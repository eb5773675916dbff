// Prints the plan and the result of `regscope bisect`.
import {
  CAUSE_HEADINGS,
  causeAsMarkdown,
  culpritRow,
  cureSteps,
  describePlan,
  sidesOf,
  type Culprit,
} from '@shared/analysis/bisect/report';
import { maskOf } from '@shared/base/bits';
import { hex } from '@shared/base/numbers';
import { formatTable } from '@shared/base/plain-text';
import { inRuns } from '@shared/base/runs';
import { EXPORT_FORMATS, exportSteps, type ExportFormat } from '@shared/formats/code/export-steps';
import { exportTargetOf } from '@shared/formats/code/target';
import { addressBytesOn, formatLocationOn } from '@shared/model/address-spelling';
import { refOfCandidate, type BisectLog, type BisectPlan } from '@shared/model/bisect';
import type { Chip } from '@shared/model/chip';
import { firstWord } from '@shared/model/find-chip';
import { toLocationJson } from '@shared/model/location';
import { placeValue } from '@shared/model/value-placement';
import { print, printJson, tell } from './output';

export type CauseFormat = ExportFormat | 'markdown';
export const CAUSE_FORMATS = ['markdown', ...Object.keys(EXPORT_FORMATS)];

/** How many registers are named for each reason to leave one out, except in a dry run. */
const MOST_NAMED = 8;

export interface Finding {
  log: BisectLog;
  kind: string;
  summary: string;
  culprits: Culprit[];
}

function leftOutLines(chip: Chip, { leftOut }: BisectPlan, most = Infinity): string[] {
  const sorted = [...leftOut].sort((a, b) => a.reason.localeCompare(b.reason));
  return inRuns(sorted, (a, b) => a.reason === b.reason).map((run) => {
    const names = run
      .slice(0, most)
      .map(({ address, name }) => name ?? formatLocationOn(chip, address));
    const more = run.length > most ? ` and ${run.length - most} more` : '';
    return `left out, since ${run[0].reason}: ${names.join(', ')}${more}`;
  });
}

export function tellPlan(chip: Chip, plan: BisectLog): void {
  tell(describePlan(plan));
  for (const line of leftOutLines(chip, plan, MOST_NAMED)) tell(line);
}

/** Prints the whole plan, as the result of a dry run. */
export function printPlan(chip: Chip, plan: BisectLog, json?: boolean): void {
  const { candidates, leftOut, warnings } = plan;
  if (json)
    return printJson({
      candidates: candidates.map((each) => ({
        ...toLocationJson(each.address),
        name: each.name,
        ...sidesOf(each),
      })),
      leftOut: leftOut.map((each) => ({ ...each, ...toLocationJson(each.address) })),
      warnings,
    });
  const rows = candidates.map((each) => [
    formatLocationOn(chip, each.address),
    each.name ?? '',
    ...Object.values(sidesOf(each)),
  ]);
  if (rows.length > 0) print(formatTable([['Address', 'Name', 'Good', 'Bad'], ...rows]));
  for (const line of [describePlan(plan), ...leftOutLines(chip, plan)]) tell(line);
}

/** Lists a culprit register by register, so that each address is one that `write` takes alone. */
function registersAsJson(chip: Chip, culprit: Culprit): object[] {
  const { good, bad } = culprit.given ?? culprit;
  const { parts, partSize } = placeValue(chip, refOfCandidate(culprit));
  const size = partSize || culprit.size;
  return parts.flatMap(({ address, shift }) => {
    const shareOf = (whole: bigint): bigint => BigInt.asUintN(partSize * 8 || 64, whole >> shift);
    const mask = shareOf(culprit.mask);
    if (mask === 0n) return [];
    return {
      ...toLocationJson(address),
      mask: hex(mask, size),
      good: hex(shareOf(good), size),
      bad: hex(shareOf(bad), size),
      name: culprit.name,
      fields: culprit.fields
        .filter((field) => shareOf(maskOf(field)) & mask)
        .map(({ name }) => name),
    };
  });
}

function causeAsText(
  chip: Chip,
  { log, summary, culprits }: Finding,
  format?: CauseFormat,
): string {
  const rows = culprits.map((culprit) => culpritRow(culprit, addressBytesOn(chip)));
  if (format === undefined) return formatTable([CAUSE_HEADINGS, ...rows]);
  if (format === 'markdown') return causeAsMarkdown(log, summary, rows);
  const steps = cureSteps(culprits);
  return exportSteps(
    { kind: 'sequence', name: firstWord(chip.name), steps },
    format,
    exportTargetOf(chip),
  );
}

export function printFinding(
  chip: Chip,
  finding: Finding,
  format?: CauseFormat,
  json?: boolean,
): void {
  const { log, kind, summary, culprits } = finding;
  if (json) {
    const cause = culprits.flatMap((culprit) => registersAsJson(chip, culprit));
    printJson({ outcome: kind, summary, trials: log.trials.length, cause });
  } else if (culprits.length > 0) {
    print(causeAsText(chip, finding, format));
  }
  tell(summary);
}
