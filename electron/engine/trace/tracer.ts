import type { Probe } from '@shared/analysis/probe-facts';
import { attempt, FailureError, refusal, type Failure } from '@shared/base/failure';
import type { EngineCalls, EngineEvents } from '@shared/contract/engine';
import type { PayloadOf, ReplyOf } from '@shared/contract/table';
import { MARKS } from '@shared/formats/traces/trace-decoder';
import type { KernelState } from '@shared/model/kernel-state';
import { bind, bindFile, boundDriver, listWaiting, unbind } from '../../hardware/i2c/binding';
import { i2cState, type I2cClient } from '../../hardware/i2c/clients';
import { Errno, errnoName } from '../../hardware/system/errno';
import { removeLeftInstances } from '../../hardware/tracefs/instance';
import { findTracefs } from '../../hardware/tracefs/mount';
import type { Catalog } from '../devices/catalog';
import type { Target } from '../devices/target';
import { sysfsLine } from '../guard/mend-lines';
import type { Undo, UndoList } from '../guard/undo-list';
import { Recording, type RecordingOptions } from './recording';

/** How often the trace is read. The kernel's buffer holds several seconds of a saturated bus. */
const READ_EVERY_MS = 50;
/** After a read with more events than this, the next follows at once, as more may be waiting. */
const BUSY_BATCH = 100;

function probeFailure(errno: number): Failure {
  return { cause: "The driver's probe failed", errno: errnoName(errno) };
}

/**
 * Manages kernel traces of I2C traffic: the one that the user starts, and the short ones that
 * record a driver's probe or show which registers a V4L2 control writes.
 */
export class Tracer {
  private running?: Recording;
  private timer?: NodeJS.Timeout;
  private readonly recordings = new Set<Recording>();

  constructor(
    private readonly catalog: Pick<Catalog, 'system' | 'target' | 'withNodesClosed'>,
    private readonly undoList: UndoList,
    private readonly send: (batch: EngineEvents['traced']) => void,
  ) {}

  start({
    chips,
    ...options
  }: PayloadOf<EngineCalls['startTrace']>): ReplyOf<EngineCalls['startTrace']> {
    const targets = chips.map((key) => this.catalog.target(key));
    this.stop();
    this.running = this.open(targets, options);
    this.timer = setTimeout(() => this.readEvents(), READ_EVERY_MS);
    return { startedAt: this.running.startedAt, notes: this.running.notes };
  }

  stop(): void {
    const { running } = this;
    clearTimeout(this.timer);
    this.running = undefined;
    const events = running ? this.close(running) : [];
    if (events.length > 0) this.send({ events });
  }

  open(targets: Target[], options?: RecordingOptions): Recording {
    const recording = new Recording(this.catalog.system, this.undoList, targets, options);
    this.recordings.add(recording);
    return recording;
  }

  close(recording: Recording): ReturnType<Recording['close']> {
    return this.recordings.delete(recording) ? recording.close() : [];
  }

  /**
   * Runs `work`, which calls into a driver on our thread. Writes markers before and after it into
   * each running trace, so that its bus accesses are attributed to the driver, not to Regscope.
   */
  inDriver<T>(work: () => T): T {
    for (const recording of this.recordings) recording.mark(MARKS.enterDriver);
    try {
      return work();
    } finally {
      for (const recording of this.recordings) recording.mark(MARKS.leaveDriver);
    }
  }

  probe(key: string): Probe {
    const { catalog } = this;
    const { system } = catalog;
    const target = catalog.target(key);
    const { client } = target.supply.attachment;
    // Start the trace first, so that the driver is not unbound if tracing is unavailable.
    const recording = this.open([target]);
    try {
      if (client?.folder === undefined)
        throw refusal(`The kernel has no device for ${target.chip.name}, so no driver can bind`);
      const driver = boundDriver(system, client);
      const errno = catalog.withNodesClosed(key, () => this.rebind(client, driver, recording));
      const events = recording.takeAll().filter(({ origin }) => origin !== 'own');
      const outcome = {
        driver: boundDriver(system, client),
        errno: errno ? errnoName(errno) : undefined,
      };
      return { chip: target.chip.name, ...outcome, events };
    } finally {
      this.close(recording);
    }
  }

  kernelState(): KernelState {
    const { system } = this.catalog;
    const tracefs = findTracefs(system);
    if ('root' in tracefs) removeLeftInstances(system, tracefs.root);
    return {
      ...listWaiting(system),
      i2c: i2cState(system),
      noTracing: 'root' in tracefs ? undefined : tracefs,
    };
  }

  /** Unbinds the driver, if any, and binds it again. Returns 0 or the probe's errno. */
  private rebind(client: I2cClient, driver: string | undefined, recording: Recording): number {
    const { system } = this.catalog;
    const undo = driver === undefined ? undefined : this.registerUnbind(client, driver);
    try {
      if (driver !== undefined) this.inDriver(() => unbind(system, client, driver));
      recording.takeAll();
      const errno = this.inDriver(() => bind(system, client, driver));
      // Do not retry a failed probe: that failure is the result that the user wanted to see.
      if (errno) undo?.giveUp(probeFailure(errno));
      else undo?.forget();
      return errno;
    } finally {
      void undo?.restore();
    }
  }

  private registerUnbind(client: I2cClient, driver: string): Undo {
    const { system } = this.catalog;
    const { sysfsName } = client;
    return this.undoList.add({
      kind: 'driver',
      leftover: {
        subject: `The binding of ${sysfsName}`,
        earlier: `the ${driver} driver`,
        mend: sysfsLine(bindFile(driver), sysfsName),
      },
      undo() {
        // Bind even if sysfs still shows the driver, as it does during a hung unbind. The bind
        // waits for the unbind, and is harmlessly refused if the driver is still bound.
        const errno = bind(system, client, driver);
        if (errno !== Errno.ETIMEDOUT && boundDriver(system, client) !== undefined) return;
        throw new FailureError(probeFailure(errno));
      },
      cleanups: [{ write: bindFile(driver), text: sysfsName }],
    });
  }

  private readEvents(): void {
    const taken = attempt(() => this.running!.take());
    if (!taken.ok) {
      this.stop();
      return this.send({ events: [], failure: taken.failure });
    }
    const { events } = taken.value;
    this.timer = setTimeout(
      () => this.readEvents(),
      events.length > BUSY_BATCH ? 0 : READ_EVERY_MS,
    );
    if (events.length > 0) this.send({ events });
  }
}
