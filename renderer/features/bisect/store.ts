// The window's search for a cause, which is kept with the workspace.
import { problemOf } from '@shared/analysis/bisect/bit-sets';
import type { Question } from '@shared/analysis/bisect/repeats';
import { nextStep, type Outcome } from '@shared/analysis/bisect/search';
import type { LabelledParty } from '@shared/analysis/compare/parties';
import { attempt, FailureError, type Failure } from '@shared/base/failure';
import { decodeBisectLog, encodeBisectLog } from '@shared/formats/bisect-log';
import type { SavedBisect } from '@shared/formats/settings/workspace';
import type { BisectLog } from '@shared/model/bisect';
import { DEFAULT_SETTLING_FRAMES } from '@shared/model/picture/sweep';
import { call } from '../../platform/ipc';
import { reportFailure, reporting } from '../../platform/notices';
import { createStore, resetWhen } from '../../platform/store';
import { chipSource } from '../../state/current-source';
import { currentHostId } from '../../state/host';
import type { LiveSource } from '../../state/source';

export type Method = SavedBisect['method'];

/** The two sides of the comparison that a search begins from. */
export type ComparedSides = [LabelledParty, LabelledParty];

/** The choices that a plan is made from. They can be changed until the first trial. */
export interface Setup {
  sides: ComparedSides;
  /** The index of the side that works. */
  good: number;
  /** The key of the chip on which the trials are made. */
  chip?: string;
  /** The address ranges to leave out, as typed. */
  skipped: string;
}

export interface Search {
  hostId: string;
  chip: string;
  log: BisectLog;
}

interface BisectStore {
  setup?: Setup;
  isPlanning: boolean;
  search?: Search;
  method: Method;
  isRunning: boolean;
  /** The trial under way. */
  question?: Question;
  /** The trial stands in the chip, and waits for the user's verdict. */
  asksUser: boolean;
  /** Why there is no plan, or why the search has paused. */
  failure?: Failure;
}

export const useBisect = createStore<BisectStore>(
  {
    isPlanning: false,
    method: {
      judge: 'frames',
      texts: {},
      stream: 'running',
      settlingFrames: String(DEFAULT_SETTLING_FRAMES),
    },
    isRunning: false,
    asksUser: false,
  },
  { ofHost: ['setup', 'failure'] },
);

let endedEngines = 0;
resetWhen('engineEnded', () => endedEngines++);

/**
 * Returns a `call` that fails once the present engine has ended. A search makes many requests, and
 * the next host may have a chip of the same key.
 */
export function callerOfThisEngine(): typeof call {
  const own = endedEngines;
  const ended = { cause: 'The connection to the host has ended', outcomeUnknown: true };
  return (name, payload) =>
    own === endedEngines ? call(name, payload) : Promise.reject(new FailureError(ended));
}

export function changeMethod(change: Partial<Method>): void {
  useBisect.setState(({ method }) => ({ method: { ...method, ...change }, failure: undefined }));
}

export function saveLog(log: BisectLog): void {
  useBisect.setState(({ search }) => ({ search: search && { ...search, log } }));
}

/** The chip of the search. Undefined if it is gone, or if another host is connected. */
export function sourceOf({ hostId, chip }: Search): LiveSource | undefined {
  const source = hostId === currentHostId() ? chipSource(chip) : undefined;
  return source?.card ? source : undefined;
}

export function outcomeOf({ log }: Search): Outcome | undefined {
  const step = nextStep(problemOf(log), log.trials);
  return 'kind' in step ? step : undefined;
}

/** Restores the search of an earlier run, and from then on saves one that has begun. */
export function followBisect(saved: SavedBisect | undefined): void {
  const read = saved && attempt(() => decodeBisectLog(saved.log));
  if (saved && read?.ok)
    useBisect.setState({
      method: saved.method,
      search: { hostId: saved.hostId, chip: saved.chip, log: read.value },
    });
  if (read?.ok === false)
    reportFailure({ cause: `The last search for a cause was not restored. ${read.failure.cause}` });
  useBisect.subscribe(({ search, method }, before) => {
    if (search === before.search && method === before.method) return;
    const bisect = search?.log.trials.length
      ? { ...search, method, log: encodeBisectLog(search.log) }
      : undefined;
    reporting(call('saveBisect', { bisect }));
  });
}
