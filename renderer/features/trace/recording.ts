import { attemptAsync } from '@shared/base/failure';
import type { Chip } from '@shared/model/chip';
import { TraceLog } from '@shared/model/trace/log';
import { call } from '../../platform/ipc';
import { resetWhen } from '../../platform/store';
import { liveCells } from '../../state/cells/live-cells';
import { currentHostId } from '../../state/host';
import { showDockTab } from '../../state/navigation';
import { changeTraceFilter, useTrace } from '../../state/trace';
import { checkWritesOn, logWrite, whileWriting } from '../../state/write-log';
import { confirm } from '../../ui/Confirmation';

export function clearTrace(): void {
  const { isRunning, traced } = useTrace.getState();
  const chips = isRunning ? traced : [];
  const fresh = {
    log: new TraceLog(),
    end: 0,
    driverWrites: [],
    probe: undefined,
    failure: undefined,
  };
  useTrace.setState({ ...fresh, chips, traced: chips, notes: [] });
}

resetWhen('hostChanged', clearTrace);

/** Marks the trace as stopped without calling the engine, which has ended or already stopped it. */
export function noteTraceEnded(): void {
  useTrace.setState({ isRunning: false });
}

export async function stopTrace(): Promise<void> {
  await call('stopTrace', {});
  noteTraceEnded();
}

/**
 * Starts tracing the chips, and returns whether that succeeded. The existing log is continued, with
 * a row for the gap, even if it is of other chips.
 */
export async function startTrace(chips: string[]): Promise<boolean> {
  if (useTrace.getState().isRunning) await stopTrace();
  showDockTab('trace');
  if (useTrace.getState().traced.some((key) => !chips.includes(key)))
    changeTraceFilter({ history: undefined });
  const { log, withCallers, startedAt, chips: logged } = useTrace.getState();
  const started = await attemptAsync(() =>
    call('startTrace', { chips, callers: withCallers, messages: true }),
  );
  if (!started.ok) {
    useTrace.setState({ failure: started.failure });
    return false;
  }
  const { startedAt: resumedAt, notes } = started.value;
  const goesOn = log.end > 0;
  const gap = {
    kind: 'lost',
    subject: '',
    task: '',
    origin: 'other',
    state: 'the trace was stopped for a while',
  } as const;
  if (goesOn) log.add({ ...gap, time: (resumedAt - startedAt) / 1000 });
  useTrace.setState({
    chips: goesOn ? [...new Set([...logged, ...chips])] : chips,
    traced: chips,
    notes,
    resumedAt,
    startedAt: goesOn ? startedAt : resumedAt,
    end: log.end,
    isRunning: true,
    failure: undefined,
  });
  return true;
}

export async function traceProbe({ key, name }: Chip): Promise<void> {
  if (!checkWritesOn()) return;
  const agreed = await confirm({
    title: `Bind the driver of ${name} again?`,
    text: 'This unbinds the driver and binds it again, which resets the chip and its controls. Nothing may be streaming from it, since some drivers crash then. If the probe fails, the chip stays without a driver.',
    yes: 'Rebind and trace',
  });
  const { isRunning, traced } = useTrace.getState();
  if (!agreed || !((isRunning && traced.includes(key)) || (await startTrace([key])))) return;
  const sending = {
    hostId: currentHostId(),
    time: Date.now(),
    target: name,
    what: 'driver',
    written: 'rebind',
  };
  const probe = await whileWriting(call('traceProbe', { chip: key }));
  liveCells(key).outdate();
  useTrace.setState({ probe });
  logWrite({
    ...sending,
    outcome: probe.driver === undefined ? 'no driver is bound now' : `${probe.driver} is bound`,
    verdict: probe.driver === undefined ? 'differs' : 'confirmed',
    whyNotUndoable: 'a probe cannot be taken back',
  });
}
