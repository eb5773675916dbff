// Decodes the kernel's trace text into events, for both a running trace and a file.
import { count } from '../../base/text';
import type { TraceEvent } from '../../model/trace/event';
import { parseLoss } from '../reading/lost-events';
import { callerIn, parseFrame } from './callers';
import { ChipDecoder, type EventContext, type TracedChip } from './chip-decoder';
import { parseKernelEvent, type KernelEvent } from './kernel-events';
import { RelatedSupplies } from './related-supplies';
import { parseSupplyChange, SUPPLY_EVENTS } from './supply-events';
import { Transfers, type Transfer } from './transfers';

/**
 * Matches the event name of a line from `trace_marker`. The kernel prints the name of the function
 * that wrote it, or without CONFIG_KALLSYMS its address.
 */
const MARKER = /^(tracing_mark_write|print|0x[\da-f]+)$/;

/**
 * The marks that Regscope writes into the trace, to distinguish its own accesses from the driver's.
 */
export const MARKS = {
  start: 'regscope: start',
  enterDriver: 'regscope: into the driver',
  leaveDriver: 'regscope: out of the driver',
  /**
   * Prefix of the trace marker that Regscope writes, followed by a device and its runtime PM state,
   * on kernels that have no trace event for that state.
   */
  power: 'regscope: power ',
};

export interface DecoderOptions {
  /**
   * The chips to decode. `device` is the sysfs device name, and defaults to the last word of
   * `name`.
   */
  chips: (TracedChip & { device?: string })[];
  /** Whether `thread` belongs to Regscope, whose thread `first` wrote the first trace marker. */
  isOwnThread?: (thread: number, first: number) => boolean;
  hasResults?: boolean;
  /** Whether a line of the kernel's log, or a receiver's own event, is worth a place in the trace. */
  keepsMessage?: (text: string) => boolean;
}

type Begun = EventContext & { thread: number };

const DEEPEST_STACK = 32;

/**
 * Returns the time, task and origin for a message, or a clock, regulator or GPIO event. The origin is
 * never "own" (Regscope): it makes none of these itself, and hiding its accesses must not hide them.
 */
function contextOfSupply({ time, task, origin }: Begun): EventContext {
  return { time, task, origin: origin === 'own' ? 'other' : origin };
}

export class TraceDecoder {
  private events: TraceEvent[] = [];
  private readonly chips: ChipDecoder[];
  private readonly transfers: Transfers<Begun>;
  private readonly supplies = new RelatedSupplies((event) => this.events.push(event));
  /** The kernel timestamp of the first event, in seconds. Event times are relative to it. */
  private zero?: number;
  private latest = 0;
  private ownThread?: number;
  private threadInDriver?: number;
  /**
   * True from a loss of trace events until Regscope's next trace marker. Meanwhile it is unknown
   * whether Regscope's thread is inside a driver call.
   */
  private mayHaveLostMark = false;
  private stack?: { of: Begun; frames: string[] };

  constructor(private readonly options: DecoderOptions) {
    this.chips = options.chips.map(
      (chip) => new ChipDecoder(chip, (event) => this.events.push(event)),
    );
    this.transfers = new Transfers((transfer) => this.takeTransfer(transfer), options.hasResults);
  }

  /**
   * Decodes a batch of trace lines. The kernel reports a CPU's lost events only at the first event
   * that it kept. Earlier events of other CPUs may follow a lost write to a chip's page selector,
   * so the selected register page counts as unknown up to the batch's last loss report.
   */
  takeLines(lines: readonly string[]): void {
    const lossAt = lines.findLastIndex((line) => line.includes('[LOST '));
    for (const [index, line] of lines.entries()) {
      if (index < lossAt) for (const chip of this.chips) chip.forget();
      this.takeLine(line);
    }
  }

  takeLine(text: string): void {
    const frame = this.stack && parseFrame(text);
    if (frame) {
      if (this.stack!.frames.length < DEEPEST_STACK) this.stack!.frames.push(frame);
      return;
    }
    if (this.stack) this.stack.of.caller ??= callerIn(this.stack.frames);
    this.stack = undefined;
    const event = parseKernelEvent(text);
    if (event) return this.takeEvent(event);
    const lost = parseLoss(text);
    if (lost !== undefined) this.lose(`${lost ? count(lost, 'event') : 'events'} lost`);
  }

  /** Finishes the transfers that are still open. Call this at the end of the trace. */
  flush(): void {
    this.transfers.flush();
  }

  /** Returns the events decoded since the last call, sorted by time. */
  collect(): TraceEvent[] {
    const { events } = this;
    this.events = [];
    return events.sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
  }

  private lose(state: string): void {
    this.transfers.flush();
    for (const chip of this.chips) chip.forget();
    this.threadInDriver = undefined;
    this.mayHaveLostMark = true;
    this.events.push({
      time: this.latest,
      kind: 'lost',
      subject: '',
      task: '',
      origin: 'other',
      state,
    });
  }

  private originOf(thread: number): TraceEvent['origin'] {
    const { ownThread, options } = this;
    if (thread === this.threadInDriver) return 'caused';
    if (ownThread === undefined || this.mayHaveLostMark) return 'other';
    return thread === ownThread || options.isOwnThread?.(thread, ownThread) ? 'own' : 'other';
  }

  private takeEvent(event: KernelEvent): void {
    const { name, thread, task } = event;
    // Round to whole microseconds, since subtracting two large timestamps leaves floating-point
    // error.
    const time =
      event.time === undefined
        ? undefined
        : Math.round((event.time - (this.zero ??= event.time)) * 1e6) / 1e6;
    this.latest = time ?? 0;
    const begun: Begun = { time, task, thread, origin: this.originOf(thread) };
    if (name.startsWith('i2c_') || name.startsWith('smbus_')) {
      if (!this.transfers.take(event, begun)) this.lose('an event could not be read');
    } else if (name === '<stack trace>') {
      const of = this.transfers.originOf(thread);
      this.stack = of && { of, frames: [] };
    } else if (MARKER.test(name)) {
      this.takeMark(event.body, begun);
    } else if (name in SUPPLY_EVENTS) {
      this.takeSupply(event, begun);
    } else {
      this.takeMessage(name === 'console' ? event.body : `${name}: ${event.body}`, begun);
    }
  }

  private takeMark(text: string, begun: Begun): void {
    const { thread, time } = begun;
    if (text.endsWith(MARKS.start) || text.endsWith(MARKS.leaveDriver)) {
      this.ownThread ??= thread;
      this.threadInDriver = undefined;
      this.mayHaveLostMark = false;
    } else if (text.endsWith(MARKS.enterDriver)) {
      this.threadInDriver = thread;
      this.supplies.noteChipUse(thread, time);
    } else if (text.includes(MARKS.power)) {
      const [device = '', status = ''] = text.split(MARKS.power)[1]!.split(' ');
      this.takePower(device, `${status} by now`, { ...begun, task: '', origin: 'other' });
    }
  }

  private takeMessage(text: string, begun: Begun): void {
    // Older kernels trace a line as the console gets it, after its time.
    const state = text.replace(/^\[ *[\d.]+\] /, '');
    if (this.options.keepsMessage?.(state))
      this.events.push({ ...contextOfSupply(begun), kind: 'message', subject: '', state });
  }

  private takePower(device: string, state: string | undefined, begun: Begun): void {
    const chip = this.options.chips.find(
      (each) => (each.device ?? each.name.split(' ').at(-1)) === device,
    );
    if (!chip) return;
    this.supplies.noteChipUse(begun.thread, begun.time);
    this.events.push({ ...contextOfSupply(begun), kind: 'power', subject: chip.name, state });
  }

  private takeSupply(event: KernelEvent, begun: Begun): void {
    const { thread } = begun;
    const change = parseSupplyChange(event);
    // A clock or GPIO change while this thread is in an I2C transfer is the I2C controller's own
    // clock or a bus pin, so ignore it.
    if (!change || this.transfers.originOf(thread)) return;
    if (change.kind === 'power') this.takePower(change.subject, change.state, begun);
    else this.supplies.take(thread, { ...contextOfSupply(begun), ...change });
  }

  private takeTransfer(transfer: Transfer<Begun>): void {
    const { bus, messages, origin } = transfer;
    for (const decoder of this.chips) {
      const { chip } = decoder;
      if (chip.bus !== bus || !messages.some(({ busAddress }) => busAddress === chip.address))
        continue;
      if (origin.origin !== 'own') this.supplies.noteChipUse(origin.thread, origin.time);
      decoder.take(transfer);
    }
  }
}
