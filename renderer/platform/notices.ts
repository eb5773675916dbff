import { create } from 'zustand';
import { CANCELLED, describeFailure, toFailure, type Failure } from '@shared/base/failure';

export interface Notice {
  text: string;
  tone: 'info' | 'warning' | 'failure';
}

const SHOWN_MS = 6000;
const MOST_SHOWN = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

/** Failures stay until they are dismissed. */
export function notify(text: string, tone: Notice['tone'] = 'info'): void {
  const notice = { text, tone };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.text !== text), notice].slice(-MOST_SHOWN),
  }));
  if (tone !== 'failure') setTimeout(() => dismiss(notice), SHOWN_MS);
}

export function reportFailure(failure: Failure): void {
  if (failure.errno === CANCELLED.errno) notify(`${failure.cause}.`);
  else notify(describeFailure(failure), 'failure');
}

/** Lets work run on, and tells the user if it fails. */
export function reporting(work: Promise<unknown>): void {
  work.catch((error: unknown) => reportFailure(toFailure(error)));
}
