// The parts of a report that only the window has: the driver checks, the trace, the writes and the
// frame on screen.
import { checkSection, frameSection } from '@shared/analysis/report-sections';
import { formatTable } from '@shared/base/plain-text';
import { count } from '@shared/base/text';
import type { ReportSection } from '@shared/model/report';
import { useDriverChecks } from '../features/driver-check/store';
import { pngOf } from '../features/picture/files';
import { useShown } from '../features/picture/shown-frame';
import { usePicture } from '../features/picture/store';
import type { Extras } from '../features/report/ReportDialog';
import { csvOf } from '../features/trace/output';
import { ShownEvents } from '../features/trace/shown-events';
import { liveNaming } from '../features/trace/subjects';
import { NO_FILTER, useTrace } from '../state/trace';
import { writesOnThisHost } from '../state/write-log';

/** The whole trace goes in, whatever its filter shows. */
async function readTrace(): Promise<ReportSection> {
  const shown = new ShownEvents(
    useTrace.getState().log,
    { ...NO_FILTER, withOwn: true },
    liveNaming(),
  );
  const content = await csvOf(shown);
  const failed = shown.all().filter(({ error, continues }) => error !== undefined && !continues);
  return {
    content,
    gist: [`${count(shown.length, 'event')}, with ${count(failed.length, 'failed transfer')}.`],
  };
}

function readWrites(): ReportSection {
  const rows = writesOnThisHost().map(({ time, target, what, before = '', written, outcome }) => [
    new Date(time).toISOString(),
    target,
    what,
    before,
    written,
    outcome,
  ]);
  return {
    content: formatTable([['TIME', 'CHIP', 'WHAT', 'BEFORE', 'WRITTEN', 'OUTCOME'], ...rows]),
    gist: [`${count(rows.length, 'change')} made with Regscope in this run.`],
  };
}

/** The frame on screen goes in, even a reduced one. A stalled stream would give no other. */
async function readFrame(): Promise<ReportSection> {
  const { original } = useShown.getState().shown!;
  return frameSection(original, await pngOf(original));
}

export const REPORT_EXTRAS: Extras = {
  check() {
    const checks = Object.values(useDriverChecks.getState().checks).filter((check) => !!check);
    return checks.length > 0 ? () => checkSection(checks) : undefined;
  },
  trace: () => (useTrace.getState().end > 0 ? readTrace : undefined),
  writes: () => (writesOnThisHost().length > 0 ? readWrites : undefined),
  frame: () => (useShown.getState().shown && !usePicture.getState().file ? readFrame : undefined),
};
