import { isOfCamera, traceEventsOf } from '@shared/analysis/logs/camera-log';
import { attempt, refusal } from '@shared/base/failure';
import type { TracedChip } from '@shared/formats/traces/chip-decoder';
import { MARKS, TraceDecoder } from '@shared/formats/traces/trace-decoder';
import { rangeAt } from '@shared/model/address-layout';
import type { Chip } from '@shared/model/chip';
import { hasPage, onPage } from '@shared/model/location';
import type { TraceEvent } from '@shared/model/trace/event';
import { wireForTrace } from '@shared/model/trace/wire';
import type { System } from '../../hardware/system/system';
import type { TraceInstance } from '../../hardware/tracefs/instance';
import type { Target } from '../devices/target';
import type { Undo, UndoList } from '../guard/undo-list';
import { cameraOfChips } from '../devices/camera-path';
import { openInstance } from './open-instance';

export interface RecordingOptions {
  callers?: boolean;
  /** Adds the kernel's messages about the chips and their receivers. */
  messages?: boolean;
}

type Subject = TracedChip & { device: string; folder?: string };

const NO_POWER_EVENTS =
  'This kernel is older than 6.9, so power states are polled, and their times are late.';
/** Limits the reads that drain the trace buffer, so that draining ends even on a busy bus. */
const MOST_READS = 64;

/**
 * Returns an address range that gives the register width at `address`. Traced addresses have no
 * page, so page 0 is used if all the chip's ranges are on pages.
 */
function unitOf(
  { layout: { reach } }: Chip,
  address: bigint,
): ReturnType<NonNullable<TracedChip['unitAt']>> {
  const location = reach.some(({ first }) => !hasPage(first)) ? address : onPage(0, address);
  const range = attempt(() => rangeAt(reach, location));
  if (range.ok) return range.value;
  return reach.every(({ size }) => size === reach[0]!.size) ? reach[0] : undefined;
}

function subjectOf({ chip, supply }: Target): Subject {
  const { client } = supply.attachment;
  if (!client) throw refusal(`${chip.name} is not on I2C, so there is no bus to trace`);
  if (!chip.i2c)
    throw refusal(
      `The bus address of ${chip.name} is unknown`,
      'Give its I2C address, as BUS:ADDR.',
      'giveAddress',
    );
  const wire = wireForTrace(chip);
  if (!wire)
    throw refusal(
      `The width of ${chip.name}'s register addresses is unknown, so its I2C messages cannot be decoded`,
      'Name the chip, or give the width.',
      'describe',
    );
  const units = new Map<bigint, ReturnType<typeof unitOf>>();
  const unitAt: Subject['unitAt'] = (address) => {
    if (!units.has(address) && units.size < 2 ** 16) units.set(address, unitOf(chip, address));
    return units.get(address) ?? unitOf(chip, address);
  };
  const { bus, address } = chip.i2c;
  return {
    name: chip.name,
    bus,
    address,
    wire,
    paging: chip.paging,
    unitAt,
    device: client.sysfsName,
    folder: client.folder,
  };
}

/** One kernel trace of one or more chips, in a tracefs instance of its own. */
export class Recording {
  readonly notes: string[] = [];
  readonly startedAt: number;
  private readonly instance: TraceInstance;
  private readonly decoder: TraceDecoder;
  private readonly undo: Undo;
  /** Each chip's last polled runtime PM status, on a kernel that has no trace event for it. */
  private readonly polled = new Map<Subject, string | undefined>();
  private rest = '';

  constructor(
    private readonly system: System,
    undoList: UndoList,
    targets: readonly Target[],
    { callers = false, messages }: RecordingOptions = {},
  ) {
    const chips = targets.map(subjectOf);
    const camera = messages ? cameraOfChips(system, targets) : undefined;
    this.decoder = new TraceDecoder({
      chips,
      keepsMessage: camera && ((text) => isOfCamera(camera, { text })),
      isOwnThread: (...threads) => system.executor.isOwnThread(...threads),
    });
    ({ instance: this.instance, undo: this.undo } = openInstance(system, undoList));
    try {
      this.instance.prepare(callers);
      this.startedAt = Date.now();
      this.instance.mark(MARKS.start);
      if (this.instance.follow(chips).includes('rpm_status')) this.pollPowerOf(chips);
      if (camera) this.instance.followEvents(['printk/console', ...traceEventsOf(camera)]);
    } catch (error) {
      void this.undo.restore();
      throw error;
    }
  }

  mark(text: string): void {
    this.instance.mark(text);
  }

  /** Reads the trace pipe once. `hasMore` is true if it had data, and so may have more. */
  take(): { events: TraceEvent[]; hasMore: boolean } {
    for (const [chip, before] of this.polled) {
      const status = this.powerOf(chip);
      if (status !== before && status) this.mark(`${MARKS.power}${chip.device} ${status}`);
      this.polled.set(chip, status);
    }
    const text = this.instance.read();
    const lines = (this.rest + text).split('\n');
    this.rest = lines.pop()!;
    this.decoder.takeLines(lines);
    const events = this.decoder.collect();
    // The lost events may include our trace marker for leaving a driver call, so write it again.
    if (events.some(({ kind }) => kind === 'lost')) this.mark(MARKS.leaveDriver);
    return { events, hasMore: text !== '' };
  }

  /** Returns all buffered events, up to `MOST_READS` reads of the pipe. */
  takeAll(): TraceEvent[] {
    const batches = [this.take()];
    while (batches.at(-1)!.hasMore && batches.length < MOST_READS) batches.push(this.take());
    return batches.flatMap(({ events }) => events);
  }

  /** Ends the trace and returns the remaining events. An unfinished transfer has no result. */
  close(): TraceEvent[] {
    const taken = attempt(() => this.takeAll());
    void this.undo.restore();
    this.decoder.flush();
    return [...(taken.ok ? taken.value : []), ...this.decoder.collect()];
  }

  private powerOf({ folder }: Subject): string | undefined {
    return folder && this.system.readText(`${folder}/power/runtime_status`);
  }

  private pollPowerOf(chips: Subject[]): void {
    for (const chip of chips) {
      const status = this.powerOf(chip);
      if (status && status !== 'unsupported') this.polled.set(chip, status);
    }
    if (this.polled.size > 0) this.notes.push(NO_POWER_EVENTS);
  }
}
