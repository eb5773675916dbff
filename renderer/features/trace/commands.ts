import type { Action, Actions } from '../../platform/run-command';
import { currentSource, requireLiveChip } from '../../state/current-source';
import { selectedValue } from '../../state/named-values';
import { showDockTab } from '../../state/navigation';
import { needsChip, needsChipRegisters, needsHost } from '../../state/obstacles';
import { changeTraceFilter, useTrace } from '../../state/trace';
import { askWhoWrote } from '../../state/value-menu';
import { openEvents, saveEvents, showWritesAsCode } from './output';
import { clearTrace, startTrace, stopTrace, traceProbe } from './recording';
import { ShownEvents } from './shown-events';
import { liveNaming, tracedSources } from './subjects';

const trace = useTrace.getState;

function needsBus(): string | undefined {
  return (
    needsHost() ??
    needsChip() ??
    (currentSource()!.chip!.i2c ? undefined : 'Only a chip on I2C can be traced')
  );
}

function needsEvents(): string | undefined {
  return trace().end > 0 ? undefined : 'The trace has no events';
}

function withShown(run: (shown: ShownEvents) => unknown): Action {
  return {
    run: () => run(new ShownEvents(trace().log, trace().filter, liveNaming())),
    obstacle: needsEvents,
  };
}

function toggleTrace(): Promise<unknown> {
  if (trace().isRunning) return stopTrace();
  const { key } = requireLiveChip().chip;
  return startTrace(trace().traced.includes(key) ? trace().traced : [key]);
}

function whyNotAdded(): string | undefined {
  if (!trace().isRunning) return 'No trace is running';
  return trace().traced.includes(currentSource()!.chip!.key) ? 'It is traced already' : undefined;
}

async function toggleCallers(): Promise<void> {
  useTrace.setState({ withCallers: !trace().withCallers });
  if (trace().isRunning) await startTrace(trace().traced);
}

export const TRACE_ACTIONS = {
  showTrace: { run: () => showDockTab('trace') },
  toggleTrace: {
    run: toggleTrace,
    obstacle: () => (trace().isRunning ? undefined : needsBus()),
    checked: () => trace().isRunning,
  },
  traceChipToo: {
    run: () => startTrace([...trace().traced, requireLiveChip().chip.key]),
    obstacle: () => needsBus() ?? whyNotAdded(),
  },
  traceProbe: { run: () => traceProbe(requireLiveChip().chip), obstacle: needsBus },
  traceCallers: { run: toggleCallers, checked: () => trace().withCallers },
  whoWrote: {
    run: () => askWhoWrote(currentSource()!, selectedValue(currentSource()!)),
    obstacle: () => needsChipRegisters() ?? needsBus(),
  },
  showOwnAccesses: {
    run: () => changeTraceFilter({ withOwn: !trace().filter.withOwn }),
    checked: () => trace().filter.withOwn,
  },
  saveTrace: withShown(saveEvents),
  openTrace: withShown(openEvents),
  traceAsCode: withShown((shown) =>
    showWritesAsCode(
      shown,
      [...tracedSources().values()].map(({ chip }) => chip),
    ),
  ),
  clearTrace: { run: clearTrace, obstacle: needsEvents },
} satisfies Actions;
