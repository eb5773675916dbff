import type { StepList } from '../../model/sequence-step';
import type { TraceColumns } from '../../model/trace-columns';
import { TraceLog } from '../../model/trace/log';
import type { Findings } from '../reading/findings';
import { NOT_UNDERSTOOD, type Format } from '../reading/format';
import { linesOf, type Line } from '../reading/lines';
import { parseLoss } from '../reading/lost-events';
import type { TracedChip } from './chip-decoder';
import { parseKernelEvent } from './kernel-events';
import { readTransfers, type TimedLine } from './read-transfers';
import { TraceDecoder } from './trace-decoder';
import { Transfers, type Transfer } from './transfers';

const SIGN = /\b(?:i2c|smbus)_(?:write|read):[ \t]{1,40}i2c-\d/i;
const RESULT = /\b(?:i2c|smbus)_result:/i;
const FRAMING = /^\s*(#|=>|cpus=)/i;
const EVENTS_LOST =
  'events were lost or overwritten, and writes may be among them; trace again with a larger buffer_size_kb';

function withSingleSpaces({ text }: Line): string {
  return text.replace(/[ \t]+/g, ' ');
}

function findTransfers(
  text: string,
  hasResults: boolean,
  findings: Findings,
): Transfer<TimedLine>[] {
  const found: Transfer<TimedLine>[] = [];
  const transfers = new Transfers<TimedLine>(
    (each) => findings.checkSteps(found.push(each)),
    hasResults,
  );
  for (const source of linesOf(text)) {
    const event = parseKernelEvent(withSingleSpaces(source));
    if (event) {
      const isGarbled =
        !transfers.take(event, { ...source, time: event.time }) && /^(i2c|smbus)_/.test(event.name);
      if (isGarbled) findings.list(source, NOT_UNDERSTOOD, true);
    } else if (parseLoss(withSingleSpaces(source)) !== undefined) {
      transfers.flush();
      findings.list(source, EVENTS_LOST, true);
    } else if (!FRAMING.test(source.text)) {
      findings.ignore(source, NOT_UNDERSTOOD);
    }
  }
  transfers.flush();
  return found.sort((a, b) => a.origin.line - b.origin.line);
}

function eventsOf(text: string, chips: TracedChip[], hasResults: boolean): TraceColumns {
  const decoder = new TraceDecoder({ chips, hasResults });
  for (const source of linesOf(text)) decoder.takeLine(withSingleSpaces(source));
  decoder.flush();
  const log = new TraceLog();
  for (const event of decoder.collect()) log.add(event);
  return log.columns;
}

function read(text: string, findings: Findings): StepList | undefined {
  const hasResults = RESULT.test(text);
  if (!hasResults)
    findings.note(
      { line: 0, text: 'the results' },
      'the trace has none, so every write is assumed to have succeeded',
    );
  const found = readTransfers(findTransfers(text, hasResults, findings), true, findings);
  return found && { ...found.list, trace: eventsOf(text, found.chips, hasResults) };
}

export const KERNEL_TRACE: Format = {
  name: 'kernel trace',
  matches: (text) => SIGN.test(text),
  read,
};
