import { partitionPoint } from '@shared/base/numbers';
import { textOfEvent, type Naming } from '@shared/model/trace/describe';
import { isOnBus, type TraceEvent } from '@shared/model/trace/event';
import type { TraceLog } from '@shared/model/trace/log';
import { locationOnChip } from '@shared/model/trace/pages';
import type { TraceFilter } from '../../state/trace';

export type NamingOf = (chip: string) => Naming | undefined;

const EVENTS_PER_TIME_CHECK = 2048;
const MAX_OVERWRITTEN = 65_536;
const MAX_NAMES = 65_536;

/**
 * The test for each choice of the filter. Markers for lost events bypass it, since the wanted event
 * may be among the lost ones.
 */
const SHOWN: Record<TraceFilter['show'], (event: TraceEvent) => boolean> = {
  all: () => true,
  writes: ({ kind }) => kind === 'write',
  bus: isOnBus,
  supplies: (event) => !isOnBus(event) && event.kind !== 'message',
  problems: ({ kind, error }) => error !== undefined || kind === 'message',
};

/**
 * The events of a log that pass a filter. Filtering is done in time slices by `catchUp`, so that
 * the window stays responsive.
 */
export class ShownEvents {
  /**
   * The trace log's numbers of the events that pass the filter. Items before index `start` refer to
   * events that the log has since dropped.
   */
  private numbers: number[] = [];
  private start = 0;
  private next = 0;
  private readonly words: string[];
  private readonly names = new Map<string, string>();

  constructor(
    readonly log: TraceLog,
    private readonly filter: TraceFilter,
    readonly namingOf: NamingOf,
  ) {
    this.words = filter.text.toLowerCase().split(/\s+/).filter(Boolean);
  }

  get length(): number {
    return this.numbers.length - this.start;
  }

  numberAt(index: number): number {
    return this.numbers[this.start + index]!;
  }

  at(index: number): TraceEvent {
    return this.log.at(this.numberAt(index));
  }

  /** The position in this list of the event with that log number, or -1 if it is not listed. */
  indexOf(number: number): number {
    const index = partitionPoint(this.length, (at) => this.numberAt(at) >= number);
    return index < this.length && this.numberAt(index) === number ? index : -1;
  }

  /**
   * Filters new events for up to about `budgetMs`. Returns whether it reached the end of the log.
   */
  catchUp(budgetMs: number): boolean {
    const { log } = this;
    const until = performance.now() + budgetMs;
    this.start += partitionPoint(this.length, (at) => this.numberAt(at) >= log.first);
    if (this.start > MAX_OVERWRITTEN)
      [this.numbers, this.start] = [this.numbers.slice(this.start), 0];
    for (this.next = Math.max(this.next, log.first); this.next < log.end; this.next++) {
      if (this.next % EVENTS_PER_TIME_CHECK === 0 && performance.now() > until) return false;
      if (this.passes(log.at(this.next))) this.numbers.push(this.next);
    }
    return true;
  }

  /** Filters the rest of the log with no time limit, and returns all passing events. */
  all(): TraceEvent[] {
    this.catchUp(Infinity);
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }

  private passes(event: TraceEvent): boolean {
    const { show, withOwn, history } = this.filter;
    if (event.kind === 'lost') return true;
    if (history ? !this.isInHistory(event, history) : event.origin === 'own' && !withOwn)
      return false;
    if (!SHOWN[show](event)) return false;
    if (this.words.length === 0) return true;
    const { kind, task, caller = '', error = '', state = '' } = event;
    const text =
      `${this.searchTextOf(event)} ${kind} ${task} ${caller} ${error} ${state}`.toLowerCase();
    return this.words.every((word) => text.includes(word));
  }

  private isInHistory(
    event: TraceEvent,
    { chip, addresses }: NonNullable<TraceFilter['history']>,
  ): boolean {
    if (event.kind !== 'write' || event.subject !== chip || event.address === undefined)
      return false;
    const first = locationOnChip(this.namingOf(chip)?.paging, event.address);
    const length = BigInt(event.isSpread ? event.size! : 1);
    return (
      first !== undefined &&
      addresses.some((address) => first <= address && address < first + length)
    );
  }

  private searchTextOf(event: TraceEvent): string {
    const key = `${event.subject} ${event.address ?? ''} ${event.size ?? ''}`;
    const known = this.names.get(key);
    if (known !== undefined) return known;
    const { address, name } = textOfEvent(event, this.namingOf(event.subject));
    if (this.names.size === MAX_NAMES) this.names.clear();
    return this.names.set(key, `${event.subject} ${address} ${name}`).get(key)!;
  }
}
