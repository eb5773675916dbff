// Words each part of a report: the text of its file, and its statements in the summary.
import { controlsTable } from './controls/table';
import { diagnose, diagnoseHost, diagnoseKernel, diagnosisAsText } from './diagnosis';
import { describeTotals, driverCheckAsText } from './driver-check/as-text';
import { explainLog } from './logs/explain-log';
import { describeScope, receiverAsText } from './logs/receiver-text';
import { pipelineAsText } from './pipeline/as-text';
import { checkPipeline } from './pipeline/check';
import { timingAsText, timingVerdict } from './timing/as-text';
import type { TimingTable } from './timing/compare';
import { describeFailure, type Failure } from '../base/failure';
import { count } from '../base/text';
import type { ControlList } from '../model/control';
import type { DriverCheck } from '../model/driver-check';
import { mayBeReached } from '../model/find-chip';
import { allChips, type Inventory } from '../model/inventory';
import type { KernelState } from '../model/kernel-state';
import { describeFormat, type Frame } from '../model/picture/frame';
import type { Pipeline } from '../model/pipeline/schema';
import type { LogFinding, ReceiverReport } from '../model/receivers/receiver-report';
import { joinSections, type ReportSection } from '../model/report';

export function diagnosisSection(inventory: Inventory, kernel: KernelState): ReportSection {
  const all = [
    ...diagnoseHost(inventory, kernel),
    ...diagnose(inventory),
    ...diagnoseKernel(kernel),
  ];
  const idle = allChips(inventory).filter((chip) => !mayBeReached(chip));
  const notable = all.filter(({ chipKey }) => !idle.some(({ key }) => key === chipKey));
  return {
    content: all.map(diagnosisAsText).join('\n\n'),
    gist: notable.map(({ name, summary }) => `${name}: ${summary}.`),
  };
}

function gistOfFindings(findings: LogFinding[]): string[] {
  return findings.flatMap(({ name, observed, likely }) => [
    `seen on ${name}: ${observed[0]!.text}.`,
    ...likely.slice(0, 1).map((sentence) => `likely: ${sentence}`),
  ]);
}

export function receiverSection(report: ReceiverReport): ReportSection {
  const unread = report.unread.map(describeFailure);
  const found = gistOfFindings(report.findings);
  return {
    content: [receiverAsText(report), ...unread].join('\n\n'),
    gist: found.length > 0 ? found : [describeScope(report)],
  };
}

export function pipelineSection(pipeline: Pipeline, node: string): ReportSection {
  const checked = checkPipeline(pipeline, node);
  return {
    content: pipelineAsText(pipeline, checked),
    gist: [`${checked.verdict}.`, ...checked.findings.map(({ problem }) => `${problem}.`)],
  };
}

export function controlsSection({ controls, node }: ControlList): ReportSection {
  return {
    content: controlsTable(controls),
    gist: [`${count(controls.length, 'control')} on ${node}.`],
  };
}

export function timingSection(table: TimingTable, failures: Failure[]): ReportSection {
  const remarks = [...failures.map(describeFailure), ...table.notes];
  return { content: [timingAsText(table), ...remarks].join('\n'), gist: timingVerdict(table) };
}

export function checkSection(checks: DriverCheck[]): ReportSection {
  return joinSections(
    checks.map((check) => {
      const failures = check.rules.filter(({ verdict }) => verdict === 'fail');
      const gist = [
        `${describeTotals(check)}.`,
        ...failures.map(({ id, detail }) => `${id} fails. ${detail}`),
      ];
      return [check.chip, { content: driverCheckAsText(check), gist }];
    }),
  );
}

export function logSection(lines: string[], hasLostRecords: boolean): ReportSection {
  const content = lines.join('\n');
  const lost = hasLostRecords ? ' Older lines were already overwritten.' : '';
  return {
    content: content || undefined,
    gist: [
      `${count(lines.length, 'line')}.${lost}`,
      ...gistOfFindings(content ? explainLog(content) : []),
    ],
  };
}

export function frameSection({ format, isDamaged, shrink }: Frame, png: Uint8Array): ReportSection {
  const facts = [
    describeFormat(format),
    isDamaged && 'damaged',
    shrink > 1 && `subsampled by ${shrink}`,
  ];
  return { content: png, gist: [`${facts.filter(Boolean).join(', ')}.`] };
}
