// The words in which the window and the command line show a receiver's report.
import { grouped, printable } from '../../base/text';
import { type InterruptCount, type ReceiverReport } from '../../model/receivers/receiver-report';
import { describeRecord, MAY_BE_NEIGHBOUR } from './camera-log';
import { findingsAsText } from './findings';

export interface Listing {
  title: string;
  lines: string[];
}

function describeLog({ since, findings, isKnown, hasLostRecords }: ReceiverReport): string {
  if (since === undefined) return 'The kernel log could not be read.';
  const start = since === 'boot' ? 'since boot' : 'since the stream started';
  const log = hasLostRecords
    ? `The kernel log ${start}, of which older lines are overwritten,`
    : `The kernel log ${start}`;
  if (findings.length > 0) return `${log} was read.`;
  return isKnown
    ? `${log} has no known sign of trouble. That proves nothing: a receiver that gets no signal often says nothing.`
    : `${log} has no known sign of trouble, but Regscope cannot decode this receiver's messages.`;
}

/** Says which part of the log was read, and how far the report can be trusted. */
export function describeScope(report: ReceiverReport): string {
  return describeLog(report) + (report.hasNeighbour ? ` ${MAY_BE_NEIGHBOUR}` : '');
}

function describeInterrupt({ number, name, total, recent, withinMs }: InterruptCount): string {
  return `${name} (IRQ ${number}): ${grouped(recent)} in ${grouped(withinMs)} ms, ${grouped(total)} since boot`;
}

/** The parts of a report that are shown line by line. Empty ones are left out. */
export function listingsOf({ interrupts, messages, statuses = [] }: ReceiverReport): Listing[] {
  return [
    { title: 'Interrupts', lines: interrupts.map(describeInterrupt) },
    { title: 'Newest errors and warnings', lines: messages.map(describeRecord) },
    ...statuses.map(({ node, name, lines }) => ({ title: `Status of ${name} (${node})`, lines })),
  ].filter(({ lines }) => lines.length > 0);
}

export function receiverAsText(report: ReceiverReport): string {
  const heading = [`${report.node}: ${report.devices.join(', ')}`, describeScope(report)];
  const listings = listingsOf(report).map(({ title, lines }) =>
    [title, ...lines.map((line) => `  ${line}`)].map(printable).join('\n'),
  );
  return [heading.map(printable).join('\n'), findingsAsText(report.findings), ...listings]
    .filter(Boolean)
    .join('\n\n');
}
