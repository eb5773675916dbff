// The sensor whose driver is being checked: its controls, its output pad, and the trace of its bus.
import { attempt, FailureError, refusal, unwrap, type Result } from '@shared/base/failure';
import type { Control } from '@shared/model/control';
import type { RegisterValue } from '@shared/model/driver-check';
import type { PadFormat } from '@shared/model/pipeline/schema';
import type { DeclaredTiming } from '@shared/model/timing';
import type { TraceEvent } from '@shared/model/trace/event';
import { firstSourcePad } from '../../hardware/media/topology';
import type { ControlPort } from '../../hardware/v4l2/control-port';
import { PadReader } from '../../hardware/v4l2/pad-formats';
import type { OpenEntity } from '../../hardware/v4l2/set-formats';
import type { Controls } from '../controls/controls';
import type { ControlAccess } from '../controls/restore-controls';
import { causedWrites, takeEvents } from '../controls/traced-values';
import type { Catalog } from '../devices/catalog';
import type { Target } from '../devices/target';
import type { Recording } from '../trace/recording';
import type { Tracer } from '../trace/tracer';
import { declaredTiming } from '../video/declared-timing';
import type { Pause } from '../video/next-frame';

export interface SensorDependencies {
  catalog: Pick<Catalog, 'system' | 'descriptors' | 'target' | 'keepPowered'>;
  controls: Controls;
  tracer: Tracer;
}

export class Sensor implements ControlAccess {
  readonly port: ControlPort;
  readonly pad: number;
  private recording?: Result<Recording>;

  constructor(
    private readonly dependencies: SensorDependencies,
    private readonly key: string,
    /** Must be awaited before each change, since it throws once the check is cancelled. */
    readonly pause: Pause,
  ) {
    const { port, node } = dependencies.controls.portInPassing(key);
    if (node.type !== 'v4l-subdev')
      throw refusal(
        `${this.target.chip.name} has no sub-device node, so its driver cannot be checked`,
        'The check is for sensors. A sensor needs V4L2_SUBDEV_FL_HAS_DEVNODE, and a receiver that registers such nodes.',
      );
    this.port = port;
    this.pad = firstSourcePad(dependencies.catalog.system, node.path);
  }

  get target(): Target {
    return this.dependencies.catalog.target(this.key);
  }

  get isAsleep(): boolean {
    return this.target.powerNow()?.status === 'suspended';
  }

  inDriver<T>(work: () => T): T {
    return this.dependencies.tracer.inDriver(work);
  }

  list(): Control[] {
    return this.inDriver(() => this.port.list(true));
  }

  set(id: number, value: bigint): bigint {
    return this.inDriver(() => this.port.set(id, value));
  }

  keepPowered(keep: boolean): void {
    this.inDriver(() => this.dependencies.catalog.keepPowered(this.key, keep));
  }

  timing(): DeclaredTiming {
    const { catalog, controls } = this.dependencies;
    return declaredTiming(catalog, controls, this.key);
  }

  atPad<T>(work: (reader: PadReader, entity: OpenEntity) => T): T {
    const { system, descriptors } = this.dependencies.catalog;
    const descriptor = descriptors.get(this.port.node);
    const entity = { system, descriptor, name: this.target.chip.name };
    return this.inDriver(() => work(new PadReader(system, descriptor), entity));
  }

  format(): PadFormat {
    const format = this.atPad((reader) => reader.format(this.pad));
    if (!format) throw new FailureError({ cause: 'The driver reports no format' });
    return format;
  }

  codes(): string[] {
    return this.atPad((reader) => reader.codes(this.pad)) ?? [];
  }

  /** Returns the trace's events since the last call. The first call starts the trace, or says why it cannot. */
  events(): TraceEvent[] {
    this.recording ??= attempt(() => this.dependencies.tracer.open([this.target]));
    return takeEvents(unwrap(this.recording));
  }

  writesIn(events: TraceEvent[]): RegisterValue[] {
    return causedWrites(events, this.target.chip.paging);
  }

  /** Drops the events so far, which may have overflowed the trace while nothing read it. */
  skipEvents(): void {
    if (this.recording?.ok) this.recording.value.takeAll();
    else this.events();
  }

  /** Whether the trace shows exactly when the chip was powered up. */
  get tracesPower(): boolean {
    return !!this.recording?.ok && this.recording.value.notes.length === 0;
  }

  endTrace(): void {
    if (this.recording?.ok) this.dependencies.tracer.close(this.recording.value);
  }
}
