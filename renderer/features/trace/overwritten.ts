// Tells the user when the running trace shows that a driver has overwritten one of their writes.
import { hex } from '@shared/base/numbers';
import { count } from '@shared/base/text';
import type { NamedValue } from '@shared/model/map/lookup';
import { joinReadings, type Placement } from '@shared/model/value-placement';
import { dismissNotices, notify } from '../../platform/notices';
import { addressText } from '../../state/address-text';
import { entriesAt, valueAt } from '../../state/named-values';
import type { LiveSource } from '../../state/source';
import { askWhoWrote } from '../../state/value-menu';
import {
  amendWrite,
  writesOnThisHost,
  type MadeWrites,
  type WriteEntry,
} from '../../state/write-log';
import { whoMade, type Seen } from './seen';

/**
 * Trace timestamps match the window's clock only roughly. A driver's write up to this long after
 * ours may really have come before it.
 */
const CLOCK_TOLERANCE_MS = 250;

interface PlacedValue {
  named: NamedValue;
  placement: Placement;
}

/**
 * The driver's traced writes to one value, which may span several registers. The writes may arrive
 * in several batches of trace events.
 */
interface Overwrite extends PlacedValue {
  /** The driver's latest writes to the value, keyed by register address. */
  parts: Map<bigint, Seen>;
  /** At least one of the driver's writes differs from what the user wrote. */
  differs: boolean;
}

/** What the trace has shown so far about the registers of one entry in the write log. */
interface TracedEntry {
  /** The registers for which Regscope's own write has appeared in the trace. */
  onWire: Set<bigint>;
  /** The driver's writes to each value (one or more registers), keyed by its first address. */
  overwrites: Map<bigint, Overwrite>;
  /** The first value that the driver overwrote, which the warning to the user is about. */
  first?: Overwrite;
  notice?: string;
}

const tracedEntries = new WeakMap<MadeWrites, TracedEntry>();

function tracedEntryOf(made: MadeWrites): TracedEntry {
  if (!tracedEntries.has(made))
    tracedEntries.set(made, { onWire: new Set(), overwrites: new Map() });
  return tracedEntries.get(made)!;
}

function placedValueAt(source: LiveSource, { address, size }: Seen): PlacedValue {
  const [entry] = entriesAt(source, address);
  return {
    named: valueAt(source, address),
    placement: entry?.placement ?? { parts: [{ address, shift: 0n }], partSize: size },
  };
}

function overwriteOf({ overwrites }: TracedEntry, value: PlacedValue): Overwrite {
  const { address } = value.named.ref;
  if (!overwrites.has(address))
    overwrites.set(address, { ...value, parts: new Map(), differs: false });
  return overwrites.get(address)!;
}

/**
 * Records a traced write to a register that the user wrote in `entry`. `ours` is the user's value.
 * Returns whether the warning that the driver overwrote it must be shown or updated.
 */
function takeWrite(entry: WriteEntry, placed: PlacedValue, write: Seen, ours?: bigint): boolean {
  const { address, value, at, event } = write;
  const traced = tracedEntryOf(entry.made!);
  if (event.origin === 'own') {
    if (value === ours) traced.onWire.add(address);
    return false;
  }
  const overwrite = overwriteOf(traced, placed);
  const { parts, placement } = overwrite;
  const isAfterOurs = placement.parts.some((part) => traced.onWire.has(part.address));
  if (!isAfterOurs && at <= entry.endTime + CLOCK_TOLERANCE_MS) return false;
  // Once the driver has overwritten all of the value's registers with something that differs from
  // the user's write, keep that for the warning and ignore later writes.
  if (overwrite.differs && parts.size === placement.parts.length) return false;
  if (!overwrite.differs && parts.has(address)) parts.clear();
  parts.set(address, write);
  const meantBits = entry.made!.masks.get(address) ?? -1n;
  overwrite.differs ||= ours !== undefined && ((value ^ ours) & meantBits) !== 0n;
  if (overwrite.differs) traced.first ??= overwrite;
  return overwrite.differs;
}

/**
 * Says who overwrote a value, and with what. `subject` is the word to use for the value. If the
 * driver wrote only some of its registers, those are listed one by one.
 */
function describeOverwrite(
  source: LiveSource,
  { placement, parts }: Overwrite,
  subject: string,
): string {
  const written = placement.parts.flatMap(({ address }) => parts.get(address) ?? []);
  const who = whoMade(written[0]!.event);
  if (written.length === placement.parts.length) {
    const { value, size } = joinReadings(placement, written);
    return `${who} overwrote ${subject} with ${hex(value!, size)}`;
  }
  const each = written.map(
    ({ address, value, size }) => `${addressText(source, address)} = ${hex(value, size)}`,
  );
  return `${who} overwrote a part of ${subject}, with ${each.join(' and ')}`;
}

function reportOverwrite(entry: WriteEntry, source: LiveSource): void {
  const traced = tracedEntryOf(entry.made!);
  const first = traced.first!;
  const { label } = first.named;
  const others = [...traced.overwrites.values()].filter((each) => each.differs && each !== first);
  const more = others.length > 0 ? `, and ${count(others.length, 'other value')} too` : '';
  const clauseAbout = (what: string): string =>
    describeOverwrite(source, first, what === label ? 'it' : label) + more;
  amendWrite(entry, { overwritten: clauseAbout(entry.what) });

  const what = entry.isSequence ? label : entry.what;
  const earlier = traced.notice;
  traced.notice = `Your write to ${what} did not last: ${clauseAbout(what)}.`;
  dismissNotices(({ text }) => text === earlier);
  notify(traced.notice, 'warning', {
    action: { label: 'Who wrote this?', run: () => askWhoWrote(source, first.named) },
  });
}

export function reportOverwrites(writes: Seen[], source: LiveSource): void {
  if (writes.length === 0) return;
  const entries = writesOnThisHost().filter(({ made }) => made?.chip.key === source.chip.key);
  const latest = new Map(
    entries.flatMap((entry) =>
      entry.made!.writes.map(({ address, value }) => [address, { entry, value }] as const),
    ),
  );
  const toReport = new Set<WriteEntry>();
  for (const write of latest.size > 0 ? writes : []) {
    const own = latest.get(write.address);
    // Report the whole named value, even if the user wrote only one of its registers.
    const placed = placedValueAt(source, write);
    const concerned = placed.placement.parts.flatMap(
      ({ address }) => latest.get(address)?.entry ?? [],
    );
    for (const entry of new Set(concerned)) {
      const ours = own?.entry === entry ? own.value : undefined;
      if (takeWrite(entry, placed, write, ours)) toReport.add(entry);
    }
  }
  for (const entry of toReport) reportOverwrite(entry, source);
}
