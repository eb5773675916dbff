import type { Probe } from '@shared/analysis/probe-facts';
import type { Failure } from '@shared/base/failure';
import { TraceLog } from '@shared/model/trace/log';
import { createStore } from '../platform/store';
import { showDockTab } from './navigation';

export interface TraceFilter {
  /** Words that must all be in a trace event's address, name, chip, task, function or error. */
  text: string;
  show: 'all' | 'writes' | 'bus' | 'supplies' | 'problems';
  withOwn: boolean;
  /** If set, the trace shows only the writes to these registers, whoever made them. */
  history?: { chip: string; label: string; addresses: bigint[] };
}

export const NO_FILTER: TraceFilter = { text: '', show: 'all', withOwn: false };

/** A traced write to a pinned register, made by a driver or another program. */
export interface DriverWrite {
  /** When the write happened, as a `Date.now()` time. */
  time: number;
  description: string;
}

interface TraceStore {
  /** The keys of the chips in the log. */
  chips: string[];
  /** The keys of the chips that are traced now, or were traced last. */
  traced: string[];
  isRunning: boolean;
  withCallers: boolean;
  /** The `Date.now()` times at which the log began, and at which tracing last resumed. */
  startedAt: number;
  resumedAt: number;
  log: TraceLog;
  /** A copy of `log.end`. The log is changed in place, so components subscribe to this instead. */
  end: number;
  filter: TraceFilter;
  notes: string[];
  failure?: Failure;
  probe?: Probe;
  driverWrites: DriverWrite[];
}

export const useTrace = createStore<TraceStore>(
  {
    chips: [],
    traced: [],
    isRunning: false,
    withCallers: false,
    startedAt: 0,
    resumedAt: 0,
    log: new TraceLog(),
    end: 0,
    filter: NO_FILTER,
    notes: [],
    driverWrites: [],
  },
  { ofEngine: ['isRunning'] },
);

export function changeTraceFilter(change: Partial<TraceFilter>): void {
  useTrace.setState(({ filter }) => ({ filter: { ...filter, ...change } }));
}

export function showHistory(history: NonNullable<TraceFilter['history']>): void {
  changeTraceFilter({ history, text: '', show: 'all' });
  showDockTab('trace');
}
