// Manages Regscope's own tracefs instance, so that other users of tracing are not disturbed.
import { FailureError } from '@shared/base/failure';
import { SUPPLY_EVENTS } from '@shared/formats/traces/supply-events';
import type { BusAddress } from '@shared/model/bus-address';
import { Errno, errnoName } from '../system/errno';
import { needsRoot } from '../system/explain';
import type { System } from '../system/system';
import { findTracefs, isReadable, LOCKED_DOWN, NO_TRACING, type Tracefs } from './mount';

const PREFIX = 'regscope-';
/**
 * Trace options to set explicitly, because a new instance inherits the global ones. `record-tgid`
 * is left alone, since clearing it would affect other instances.
 */
const OPTIONS = {
  'context-info': 1,
  'irq-info': 1,
  markers: 1,
  overwrite: 1,
  raw: 0,
  hex: 0,
  bin: 0,
  fields: 0,
  block: 0,
  'latency-format': 0,
  'sym-offset': 0,
  'sym-addr': 0,
  userstacktrace: 0,
};
/**
 * I2C and SMBus trace events, in the order in which they are enabled. Results and replies come
 * first, so that no request is recorded without them.
 */
const BUS_EVENTS = ['result', 'reply', 'read', 'write'];

export interface TraceSubject extends BusAddress {
  /** The chip's device name in sysfs, used to filter runtime PM events. */
  device: string;
}

/**
 * Removes the instances that killed Regscope processes left behind. The kernel refuses to remove
 * one that is still in use.
 */
export function removeLeftInstances(system: System, root: string): void {
  for (const name of system.list(`${root}/instances`)) {
    if (name.startsWith(PREFIX)) system.removeTraceInstance(`${root}/instances/${name}`);
  }
}

function traceFailure(what: string, errno: number): FailureError {
  const cause = `The trace could not be ${what}`;
  const isDenied = errno === Errno.EACCES || errno === Errno.EPERM;
  return new FailureError(
    isDenied
      ? needsRoot('Tracing needs root', errnoName(errno))
      : { cause, errno: errnoName(errno), cure: 'See dmesg for why.' },
  );
}

export class TraceInstance {
  readonly folder: string;
  readonly tracefs: Tracefs;
  /** The descriptor of the instance's `trace_pipe`. Set between `make` and `close`. */
  private pipe?: number;

  constructor(private readonly system: System) {
    const tracefs = findTracefs(system);
    if ('cause' in tracefs) throw new FailureError(tracefs);
    this.tracefs = tracefs;
    const id = Math.floor(Math.random() * 2 ** 48).toString(16);
    this.folder = `${tracefs.root}/instances/${PREFIX}${id}`;
  }

  make(): void {
    if (!this.tracefs.isMounted) this.mount();
    removeLeftInstances(this.system, this.tracefs.root);
    const pipe = this.system.makeTraceInstance(this.folder);
    if (pipe < 0) throw traceFailure('started', -pipe);
    this.pipe = pipe;
  }

  /**
   * Sets the trace options and the trace clock. Call before writing any marker, since changing the
   * clock clears the trace buffer.
   */
  prepare(withStacks: boolean): void {
    // Errors are ignored, because older kernels lack some of these options.
    for (const [name, value] of Object.entries({ ...OPTIONS, stacktrace: Number(withStacks) }))
      this.set(`options/${name}`, String(value));
    // `printk-msg-only` would remove the thread ID from our markers. An instance has no file for
    // this option under options/.
    this.set('trace_options', 'noprintk-msg-only');
    this.set('trace_clock', 'mono');
  }

  /**
   * Enables the bus events of these chips, and the power supply events. Returns the names of the
   * supply events that this kernel lacks.
   */
  follow(subjects: readonly TraceSubject[]): string[] {
    const anyOf = (test: (subject: TraceSubject) => string): string =>
      [...new Set(subjects.map(test))].map((each) => `(${each})`).join(' || ');
    const ofBus = anyOf(({ bus }) => `adapter_nr == ${bus}`);
    const ofChip = anyOf(({ bus, address }) => `adapter_nr == ${bus} && addr == ${address}`);
    for (const name of BUS_EVENTS) {
      // Older kernels have the SMBus events in the i2c group.
      if (this.enable(`smbus/smbus_${name}`, ofChip) < 0) this.enable(`i2c/smbus_${name}`, ofChip);
    }
    for (const name of BUS_EVENTS) {
      const result = this.enable(`i2c/i2c_${name}`, name === 'result' ? ofBus : ofChip);
      if (result === -Errno.ENOENT) throw new FailureError(NO_TRACING);
      if (result < 0) throw traceFailure('started', -result);
    }
    const filters: Record<string, string> = {
      rpm_status: anyOf(({ device }) => `name == "${device.replace(/[^\w:.-]/g, '')}"`),
      gpio_value: 'get == 0',
    };
    return Object.entries(SUPPLY_EVENTS)
      .filter(([name, { system }]) => this.enable(`${system}/${name}`, filters[name]) < 0)
      .map(([name]) => name);
  }

  /** Traces each buffer that any program dequeues from the video nodes with these minors. */
  followBuffers(minors: number[]): void {
    const filter = minors.map((minor) => `minor == ${minor}`).join(' || ');
    const result = this.enable('v4l2/v4l2_dqbuf', filter);
    if (result < 0) throw traceFailure('started', -result);
  }

  /** Enables events, given as `system/event`. Returns how many of them this kernel has. */
  followEvents(events: readonly string[]): number {
    return events.filter((event) => this.enable(event, undefined) >= 0).length;
  }

  mark(text: string): void {
    this.set('trace_marker', text);
  }

  /** Returns the new trace text, or an empty string if there is none. Never blocks. */
  read(): string {
    const text = this.pipe === undefined ? '' : this.system.readWaiting(this.pipe);
    if (typeof text === 'number') throw traceFailure('read', -text);
    return text;
  }

  close(): void {
    if (this.pipe !== undefined) this.system.close(this.pipe);
    this.pipe = undefined;
    this.system.removeTraceInstance(this.folder);
    if (this.tracefs.isOurMount) this.system.mountTracefs(false);
  }

  private mount(): void {
    const result = this.system.mountTracefs(true);
    if (isReadable(this.system, this.tracefs.root)) return;
    throw result < 0
      ? traceFailure('started, since tracefs could not be mounted', -result)
      : new FailureError(LOCKED_DOWN);
  }

  private set(file: string, text: string): number {
    return this.system.writeText(`${this.folder}/${file}`, text);
  }

  private enable(event: string, filter: string | undefined): number {
    const filtered = filter === undefined ? 0 : this.set(`events/${event}/filter`, filter);
    return filtered < 0 ? filtered : this.set(`events/${event}/enable`, '1');
  }
}
