// Takes in the running trace's events, and shows them in the grid, the plot and the write list.
import { hex } from '@shared/base/numbers';
import type { EngineEvents } from '@shared/contract/engine';
import { parseLocation } from '@shared/model/location';
import { textOfEvent } from '@shared/model/trace/describe';
import { isAccess, type Access } from '@shared/model/trace/event';
import { valuesShownBy } from '@shared/model/trace/values';
import { namingOfChip } from '@shared/model/trace/wire';
import { notify } from '../../platform/notices';
import { liveCells } from '../../state/cells/live-cells';
import { currentHostId } from '../../state/host';
import { watchItems } from '../../state/pins';
import type { LiveSource } from '../../state/source';
import { useTrace, type DriverWrite } from '../../state/trace';
import { askWhoWrote } from '../../state/value-menu';
import { amendWrite, useWrites, type WriteEntry } from '../../state/write-log';
import { tracedSources } from './subjects';

interface Seen {
  kind: 'write' | 'read';
  at: number;
  address: bigint;
  size: number;
  value: bigint;
  event: Access;
}

const MOST_MARKS = 4096;

function seenIn(events: Access[], { chip }: LiveSource): Seen[] {
  const { startedAt } = useTrace.getState();
  return events.flatMap((event) => {
    const common = { kind: event.kind as Seen['kind'], at: startedAt + event.time! * 1000, event };
    return valuesShownBy(event, chip).map((register) => ({ ...register, ...common }));
  });
}

function whoMade({ task, caller, origin }: Access): string {
  return caller ?? (origin === 'caused' ? 'the driver' : task);
}

/** Only the writes to pinned registers, since a driver makes thousands. */
function marksOf(writes: Seen[], source: LiveSource): DriverWrite[] {
  const pins = watchItems().filter(({ chip }) => chip === source.chip.key);
  const spans = pins.map(
    ({ address, size = 1 }) => [parseLocation(address), BigInt(size)] as const,
  );
  const isPinned = ({ address }: Seen): boolean =>
    spans.some(([first, size]) => first <= address && address < first + size);
  const events = new Map(writes.filter(isPinned).map(({ event, at }) => [event, at]));
  return [...events].map(([event, time]) => {
    const { address, name, value } = textOfEvent(event, namingOfChip(source.chip, source.map));
    return { time, description: `${whoMade(event)} wrote ${name || address} = ${value}` };
  });
}

/** Until the bus has shown an edit, a write this soon after its sending may have come before it. */
const SENDING_MS = 250;

/** The edits that the bus has shown. */
const seenOwn = new WeakSet<object>();

function pointOutOverwritten(writes: Seen[], source: LiveSource): void {
  const edits = useWrites
    .getState()
    .entries.filter(
      ({ hostId, made }) => hostId === currentHostId() && made?.chip.key === source.chip.key,
    );
  const latest = new Map(
    edits.flatMap((entry) =>
      entry.made!.writes.map(({ address, value }) => [address, { entry, value }] as const),
    ),
  );
  const told = new Set<WriteEntry>();
  for (const { address, value, size, at, event } of latest.size > 0 ? writes : []) {
    const edit = latest.get(address);
    if (!edit || edit.entry.overwritten || told.has(edit.entry)) continue;
    const { entry } = edit;
    if (event.origin === 'own' && value === edit.value) seenOwn.add(entry.made!);
    const isLater = seenOwn.has(entry.made!) || at > entry.time + SENDING_MS;
    if (event.origin === 'own' || value === edit.value || !isLater) continue;
    const overwritten = `${whoMade(event)} overwrote it with ${hex(value, size)}`;
    const { named } = entry.made!;
    told.add(entry);
    amendWrite(entry, { overwritten });
    notify(`Your write to ${entry.what} did not last: ${overwritten}.`, 'warning', {
      action: named && { label: 'Who wrote this?', run: () => askWhoWrote(source, named) },
    });
  }
}

export function receiveTraced({ events, failure }: EngineEvents['traced']): void {
  const { log, startedAt, resumedAt, driverWrites } = useTrace.getState();
  for (const event of events) {
    event.time = event.time! + (resumedAt - startedAt) / 1000;
    log.add(event);
  }
  const marks: DriverWrite[] = [];
  for (const [name, source] of tracedSources()) {
    const seen = seenIn(
      events.filter(isAccess).filter(({ subject }) => subject === name),
      source,
    );
    const ofOthers = seen.filter(({ event }) => event.origin !== 'own');
    const isWrite = ({ kind }: Seen): boolean => kind === 'write';
    if (ofOthers.length > 0) liveCells(source.chip.key).see(ofOthers);
    marks.push(...marksOf(ofOthers.filter(isWrite), source).slice(-MOST_MARKS));
    pointOutOverwritten(seen.filter(isWrite), source);
  }
  useTrace.setState({
    end: log.end,
    ...(marks.length > 0 && { driverWrites: [...driverWrites, ...marks].slice(-MOST_MARKS) }),
    ...(failure && { failure, isRunning: false }),
  });
}
