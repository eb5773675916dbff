// Exports the trace events that pass the filter: as a CSV file, as a new trace, or as code.
import { refusal } from '@shared/base/failure';
import { count, grouped } from '@shared/base/text';
import { exportTargetOf } from '@shared/formats/code/target';
import { TRACE_CSV_HEADER, traceCsvRows } from '@shared/formats/traces/trace-csv';
import type { Chip } from '@shared/model/chip';
import { isMadeWrite } from '@shared/model/trace/event';
import { PauseMarker } from '@shared/model/trace/pauses';
import { stepOfWrite } from '@shared/model/trace/steps';
import { call } from '../../platform/ipc';
import { saveFile } from '../../platform/output';
import { showAsCode, type CodeSubject } from '../../state/code-subjects';
import type { ShownEvents } from './shown-events';

const ROWS_BETWEEN_FRAMES = 2000;

export async function csvOf(shown: ShownEvents): Promise<string> {
  const events = shown.all();
  if (events.length === 0) throw refusal('No event passes the filter');
  const chunks = [TRACE_CSV_HEADER];
  for (let from = 0; from < events.length; from += ROWS_BETWEEN_FRAMES) {
    chunks.push(traceCsvRows(events.slice(from, from + ROWS_BETWEEN_FRAMES), shown.namingOf));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return `${chunks.join('\n')}\n`;
}

export async function saveEvents(shown: ShownEvents): Promise<void> {
  const writing = csvOf(shown);
  const total = shown.log.end - shown.log.first;
  const part = `It has only what is shown: ${grouped(shown.length)} of ${count(total, 'event')}.`;
  const remark = shown.length < total ? part : undefined;
  await saveFile('trace', 'csv', await writing, remark);
}

export async function openEvents(shown: ShownEvents): Promise<void> {
  await call('openText', { name: 'Trace', text: await csvOf(shown) });
}

export function showWritesAsCode(shown: ShownEvents, chips: Chip[]): void {
  const events = shown.all();
  const remark = events.some(({ kind }) => kind === 'lost')
    ? 'The trace has lost events, so writes may be missing'
    : undefined;
  const subjects = chips.flatMap((chip): CodeSubject[] => {
    const writes = events.filter(isMadeWrite).filter(({ subject }) => subject === chip.name);
    const pauses = new PauseMarker();
    const steps = writes.map((write, at) =>
      pauses.mark(stepOfWrite(write, writes[at - 1]), write.time),
    );
    const list = { kind: 'sequence', name: chip.name, steps, inMessages: true } as const;
    return steps.length > 0
      ? [{ title: `The writes to ${chip.name}`, remark, list, target: exportTargetOf(chip) }]
      : [];
  });
  if (subjects.length === 0) throw refusal('No write is shown');
  showAsCode(subjects);
}
