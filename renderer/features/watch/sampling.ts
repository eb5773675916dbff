import { refusal } from '@shared/base/failure';
import type { WatchBatch } from '@shared/contract/engine';
import { call, callQuietly } from '../../platform/ipc';
import { notify, reporting } from '../../platform/notices';
import { useSettings } from '../../platform/settings';
import { useNavigation } from '../../state/navigation';
import { itemId, watchItems } from '../../state/pins';
import { history, latestTime, useHistoryEnd, useWatch } from './store';
import { fires } from './trigger';

const LIST_INTERVAL_MS = 200;
const RATE_WINDOW_MS = 2000;

interface Run {
  number: number;
  ids: string[];
  rateHz: number;
  /** From the engine's clock, which may be on another machine, to ours. */
  clockOffset?: number;
  firstSample?: number;
  missed: number;
  listedAt: number;
}

let run: Run = { number: 0, ids: [], rateHz: 0, missed: 0, listedAt: 0 };
let lastTriggerValue: bigint | undefined;

function startRun(): Promise<void> {
  const items = watchItems();
  const { watchHz: rateHz } = useSettings.getState();
  run = { number: run.number + 1, ids: items.map(itemId), rateHz, missed: 0, listedAt: 0 };
  return call('watch', {
    run: run.number,
    rateHz,
    items: items.map(({ chip, address, size, byteOrder, bits }) => ({
      chip,
      address: BigInt(address),
      size,
      byteOrder,
      bits,
    })),
  });
}

export async function startSampling(): Promise<void> {
  if (watchItems().length === 0)
    throw refusal('Nothing is being watched', 'Select a register and pin it with Ctrl+P.');
  useNavigation.setState({ dockTab: 'watch' });
  // Nothing is known of the time in between, so the trace must not run through it.
  if (history.end > 0 && !useWatch.getState().sampling) history.append(latestTime());
  lastTriggerValue = undefined;
  await startRun();
  useWatch.setState({
    sampling: true,
    achievedHz: undefined,
    pausedAt: undefined,
    triggeredAt: undefined,
  });
}

export function stopSampling(): void {
  if (useWatch.getState().sampling) callQuietly('stopWatch', {});
  useWatch.setState({ sampling: false, achievedHz: undefined });
}

export async function toggleSampling(): Promise<void> {
  if (useWatch.getState().sampling) stopSampling();
  else await startSampling();
}

/** Keeps a running watch in step with the list and the rate. */
export function followWatchSettings(): void {
  const ids = watchItems().map(itemId);
  const { sampling, trigger } = useWatch.getState();
  if (trigger && !ids.includes(trigger.id)) useWatch.setState({ trigger: undefined });
  const unchanged = ids.join() === run.ids.join() && useSettings.getState().watchHz === run.rateHz;
  if (!sampling || unchanged) return;
  if (ids.length === 0) stopSampling();
  else reporting(startRun());
}

/** After the event, sampling goes on for half a screen and then stops, so the ring keeps it. */
function checkTrigger(sample: number): void {
  const { trigger, triggeredAt, spanMs, sampling } = useWatch.getState();
  if (!trigger || !sampling) return;
  const time = history.timeAt(sample);
  if (triggeredAt !== undefined) {
    const nearlyOverwritten = sample - history.firstAfter(triggeredAt) > history.capacity / 2;
    if (time >= triggeredAt + spanMs / 2 || nearlyOverwritten) stopSampling();
    return;
  }
  const value = history.valueAt(trigger.id, sample);
  if (value === undefined) return;
  if (fires(trigger, lastTriggerValue, value)) {
    useWatch.setState({ triggeredAt: time, pausedAt: time + spanMs / 2 });
    notify(`The trigger fired on ${value.toString()}. Start again to arm it anew.`);
  }
  lastTriggerValue = value;
}

function updateList({ failures, failed }: WatchBatch): void {
  const last = history.end - 1;
  const since = Math.min(
    Math.max(history.firstAfter(latestTime() - RATE_WINDOW_MS), run.firstSample ?? 0),
    last,
  );
  const lastRow = failed.subarray(failed.length - run.ids.length);
  useWatch.setState(({ missed }) => ({
    missed: missed + run.missed,
    achievedHz:
      last > since ? ((last - since) * 1000) / (latestTime() - history.timeAt(since)) : undefined,
    failures: Object.fromEntries(
      run.ids.map((id, column) => [
        id,
        lastRow[column] ? (failures[column] ?? undefined) : undefined,
      ]),
    ),
  }));
  run.missed = 0;
  run.listedAt = Date.now();
}

export function receiveWatched(batch: WatchBatch): void {
  if (batch.run !== run.number) return;
  callQuietly('watchReceived', {});
  const { times, values, failed } = batch;
  const offset = (run.clockOffset ??= Date.now() - batch.sentAt);
  run.firstSample = Math.min(run.firstSample ?? Infinity, history.end);
  const series = history.track(run.ids);
  times.forEach((time, row) => {
    const slot = history.append(time + offset);
    series.forEach((each, column) => {
      const at = row * series.length + column;
      each.put(slot, failed[at] ? undefined : values[at]);
    });
    checkTrigger(history.end - 1);
  });
  run.missed += batch.missed;
  useHistoryEnd.setState({ end: history.end });
  if (Date.now() - run.listedAt >= LIST_INTERVAL_MS || !useWatch.getState().sampling)
    updateList(batch);
}
