import type { WatchBatch } from '@shared/contract/engine';
import { call, callQuietly } from '../../platform/ipc';
import { notify, reporting } from '../../platform/notices';
import { useSettings } from '../../platform/settings';
import { resetWhen } from '../../platform/store';
import { useHost } from '../../state/host';
import { useNavigation } from '../../state/navigation';
import { picturePins, sampleFigure } from '../../state/picture-figures';
import { itemId, latestSamples, watchItems } from '../../state/pins';
import { useLive } from '../../state/polling';
import { refOfItem } from './lanes';
import { history, latestTime, trackLanes, useHistoryEnd, useWatch } from './store';
import { useTimeline } from './timeline';
import { fires } from './trigger';

const LIST_INTERVAL_MS = 200;
const RATE_WINDOW_MS = 2000;
const MAX_FIGURE_HZ = 100;

interface WatchSession {
  number: number;
  ids: string[];
  rateHz: number;
  /** The ms to add to a sample's time to convert it from the engine's clock to `Date.now()`. */
  clockOffset?: number;
  firstSample?: number;
  missed: number;
  listedAt: number;
}

let session: WatchSession = { number: 0, ids: [], rateHz: 0, missed: 0, listedAt: 0 };
let lastTriggerValue: bigint | undefined;
/**
 * The timer that samples picture measurements while the watch list has no register in it, since the
 * engine then sends no samples.
 */
let figureTimer: ReturnType<typeof setInterval> | undefined;

function countPins(): number {
  return watchItems().length + picturePins().length;
}

function sampleFigures(slot: number): void {
  for (const figure of picturePins()) history.measured.get(figure)?.put(slot, sampleFigure(figure));
}

function sampleFiguresAlone(): void {
  if (history.measured.size === 0) trackLanes();
  sampleFigures(history.append(Date.now()));
  useHistoryEnd.setState({ end: history.end });
}

async function startSession(): Promise<void> {
  const items = watchItems();
  const { watchHz: rateHz } = useSettings.getState();
  session = { number: session.number + 1, ids: items.map(itemId), rateHz, missed: 0, listedAt: 0 };
  clearInterval(figureTimer);
  if (items.length === 0) {
    figureTimer = setInterval(sampleFiguresAlone, 1000 / Math.min(rateHz, MAX_FIGURE_HZ));
    return call('stopWatch', {});
  }
  return call('watch', {
    watchId: session.number,
    rateHz,
    items: items.map((item) => ({ chip: item.chip, ...refOfItem(item) })),
  });
}

export async function startSampling(): Promise<void> {
  useNavigation.setState({ dockTab: 'watch' });
  // Add a gap, so that the curves are not drawn across the time in which sampling was stopped.
  if (history.end > 0 && !useWatch.getState().sampling) history.append(latestTime());
  lastTriggerValue = undefined;
  await startSession();
  useWatch.setState({ sampling: true, achievedHz: undefined, triggeredAt: undefined });
  useTimeline.setState({ pausedAt: undefined });
}

export function stopSampling(): void {
  clearInterval(figureTimer);
  if (useWatch.getState().sampling) callQuietly('stopWatch', {});
  useWatch.setState({ sampling: false, achievedHz: undefined });
}

resetWhen('engineEnded', stopSampling);

export async function toggleSampling(): Promise<void> {
  if (useWatch.getState().sampling) stopSampling();
  else await startSampling();
}

/** Updates the sample history and restarts any sampling when the watch list or its rate changes. */
function followSettings(): void {
  if (history.end > 0) trackLanes();
  const ids = watchItems().map(itemId);
  const { sampling, trigger } = useWatch.getState();
  if (trigger && !ids.includes(trigger.id)) useWatch.setState({ trigger: undefined });
  const unchanged =
    ids.join() === session.ids.join() && useSettings.getState().watchHz === session.rateHz;
  if (!sampling) return;
  if (countPins() === 0) stopSampling();
  else if (!unchanged) reporting(startSession());
}

/**
 * Starts sampling the watch list to accompany live polling, unless that would overwrite the samples
 * that a trigger captured.
 */
async function joinLive(): Promise<void> {
  const { sampling, triggeredAt } = useWatch.getState();
  if (sampling || triggeredAt !== undefined || countPins() === 0) return;
  await startSampling();
  if (!useLive.getState().polling) stopSampling();
}

export function followPins(): void {
  let pins = countPins();
  useSettings.subscribe(() => {
    followSettings();
    if (countPins() > pins && useLive.getState().polling) reporting(joinLive());
    pins = countPins();
  });
  useHost.subscribe(() => (pins = countPins()));
  useLive.subscribe(({ polling }, before) => {
    if (polling && !before.polling) reporting(joinLive());
  });
}

/**
 * Tests a new sample against the trigger. After it fires, sampling continues for half the plot's
 * width and then stops, so that the ring buffer does not overwrite the event.
 */
function checkTrigger(sample: number): void {
  const { trigger, triggeredAt, sampling } = useWatch.getState();
  if (!trigger || !sampling) return;
  const { spanMs } = useTimeline.getState();
  const time = history.timeAt(sample);
  if (triggeredAt !== undefined) {
    const nearlyOverwritten = sample - history.firstAfter(triggeredAt) > history.capacity / 2;
    if (time >= triggeredAt + spanMs / 2 || nearlyOverwritten) stopSampling();
    return;
  }
  const value = history.series.get(trigger.id)?.at(sample % history.capacity);
  if (value === undefined) return;
  if (fires(trigger, lastTriggerValue, value)) {
    useWatch.setState({ triggeredAt: time });
    useTimeline.setState({ pausedAt: time + spanMs / 2 });
    notify(`The trigger fired on the value ${value.toString()}.`, 'info', {
      holds: () => useWatch.getState().triggeredAt === time,
    });
  }
  lastTriggerValue = value;
}

function updateList({ failures, failed, values }: WatchBatch): void {
  const last = history.end - 1;
  const since = Math.min(
    Math.max(history.firstAfter(latestTime() - RATE_WINDOW_MS), session.firstSample ?? 0),
    last,
  );
  const lastRow = failed.subarray(failed.length - session.ids.length);
  session.ids.forEach((id, column) => {
    const value = values[values.length - session.ids.length + column]!;
    if (!lastRow[column]) latestSamples.set(id, { value, time: latestTime() });
  });
  useWatch.setState(({ missed }) => ({
    missed: missed + session.missed,
    achievedHz:
      last > since ? ((last - since) * 1000) / (latestTime() - history.timeAt(since)) : undefined,
    failures: Object.fromEntries(
      session.ids.map((id, column) => [
        id,
        lastRow[column] ? (failures[column] ?? undefined) : undefined,
      ]),
    ),
  }));
  session.missed = 0;
  session.listedAt = Date.now();
}

export function receiveWatched(batch: WatchBatch): void {
  if (batch.watchId !== session.number) return;
  callQuietly('watchReceived', {});
  const { times, values, failed } = batch;
  const offset = (session.clockOffset ??= Date.now() - batch.sentAt);
  session.firstSample = Math.min(session.firstSample ?? Infinity, history.end);
  if (!session.ids.every((id) => history.series.has(id))) trackLanes();
  // A value may have been removed from the watch list since this batch was sampled.
  const series = session.ids.map((id) => history.series.get(id));
  times.forEach((time, row) => {
    const slot = history.append(time + offset);
    series.forEach((each, column) => {
      const at = row * series.length + column;
      each?.put(slot, failed[at] ? undefined : values[at]);
    });
    for (const each of history.computed.values()) each.compute(slot);
    sampleFigures(slot);
    checkTrigger(history.end - 1);
  });
  session.missed += batch.missed;
  useHistoryEnd.setState({ end: history.end });
  if (Date.now() - session.listedAt >= LIST_INTERVAL_MS || !useWatch.getState().sampling)
    updateList(batch);
}
