// The words in which the window and the command line show a receiver's report.
import { grouped, printable } from '../../base/text';
import {
  INTERRUPT_SAMPLE_MS,
  type InterruptCount,
  type ReceiverReport,
} from '../../model/receivers/receiver-report';
import { describeRecord } from './camera-log';
import { findingsAsText } from './findings';

export interface Listing {
  title: string;
  lines: string[];
}

/** Says which part of the log was read, and what it means if nothing was found there. */
export function describeScope({ since, findings, isKnown }: ReceiverReport): string {
  if (since === undefined) return 'The kernel log could not be read.';
  const period = since === 'boot' ? 'since boot' : 'since the stream started';
  if (findings.length > 0) return `The kernel log was read ${period}.`;
  return isKnown
    ? `No known sign of trouble was found ${period}. That proves nothing: a receiver that gets no signal often says nothing.`
    : `No known sign of trouble was found ${period}, but Regscope cannot decode this receiver's messages.`;
}

function describeInterrupt({ number, name, total, recent }: InterruptCount): string {
  return `${name} (IRQ ${number}): ${grouped(recent)} in ${INTERRUPT_SAMPLE_MS} ms, ${grouped(total)} since boot`;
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
