import type { ExplainedLog } from '@shared/contract/window';
import { createStore } from '../../platform/store';

/** The explained logs that wait to be read, since several files can be opened at once. */
export const useLogs = createStore<{ logs: ExplainedLog[] }>({ logs: [] });

export function receiveLog(log: ExplainedLog): void {
  useLogs.setState(({ logs }) => ({ logs: [...logs, log] }));
}

export function closeLog(): void {
  useLogs.setState(({ logs }) => ({ logs: logs.slice(1) }));
}
