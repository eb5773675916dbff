// Finds out which registers a V4L2 control drives, by setting it to several values. All controls
// are restored afterwards, even after a failure.
import {
  explainTrials,
  valuesToTry,
  type Explanation,
  type Trial,
} from '@shared/analysis/controls/explain';
import { attempt, FailureError, refusal } from '@shared/base/failure';
import { effectiveMap } from '@shared/chips/effective-map';
import { rangesWithMap } from '@shared/chips/map-ranges';
import { resolveSpans } from '@shared/model/address-layout';
import { bareSpans } from '@shared/model/address-ranges';
import { requireSettable } from '@shared/model/control';

import { readings } from '@shared/model/register-block';

import type { Catalog } from '../devices/catalog';
import type { Controls, ControlTrial } from './controls';
import { causedWrites, takeEvents } from './traced-values';
import type { Job } from '../jobs/jobs';
import type { Recording } from '../trace/recording';
import { checkCount, noSafeRange, planRanges } from '../read/read-plan';
import type { Reader } from '../read/reader';
import type { Tracer } from '../trace/tracer';

/**
 * The pause between two reads that detect noise. It is longer than two frames at usual rates, so
 * that a frame counter changes in between.
 */
const NOISE_PAUSE_MS = 100;

interface Dependencies {
  catalog: Pick<Catalog, 'target' | 'keepPowered'>;
  reader: Reader;
  controls: Controls;
  tracer: Tracer;
}

export class Explainer {
  isRunning = false;

  constructor(private readonly dependencies: Dependencies) {}

  async explain(job: Job, key: string, id: number): Promise<Explanation> {
    const { catalog, controls, tracer } = this.dependencies;
    if (this.isRunning) throw refusal('Another control is being explained');
    const before = controls.list(key, true);
    const control = requireSettable(before, id);
    const values = valuesToTry(control);
    if (control.value === undefined || values.length < 2)
      throw refusal(
        `${control.name} cannot be explained, since it has no value that can be changed and then restored`,
        control.isUnread ? 'Switch its auto mode off first.' : undefined,
      );
    if (controls.lacksStream(key))
      throw refusal(
        'On this board the driver writes a control only while the sensor streams',
        'Hold it on with a stream.',
        'holdWithStream',
      );
    const target = catalog.target(key);
    const traced = attempt(() => tracer.open([target]));
    if (!traced.ok && !target.chip.readable) throw new FailureError(traced.failure);
    const recording = traced.ok ? traced.value : undefined;
    const mustHold = target.chip.power?.kept === false && target.chip.power.by !== 'stream';
    const trial = controls.beginTrial(key, before, control);
    this.isRunning = true;
    try {
      if (mustHold) tracer.inDriver(() => catalog.keepPowered(key, true));
      const trials = await this.tryValues(job, key, trial, values, recording);
      return explainTrials(control.name, recording ? 'trace' : 'reads', trials);
    } finally {
      await trial.undo.restore();
      this.isRunning = false;
      if (recording) tracer.close(recording);
      if (mustHold) tracer.inDriver(() => catalog.keepPowered(key, false));
    }
  }

  private async tryValues(
    job: Job,
    key: string,
    trial: ControlTrial,
    values: bigint[],
    recording?: Recording,
  ): Promise<Trial[]> {
    const trials: Trial[] = [];
    for (const [index, value] of values.entries()) {
      await job.pause(index, values.length);
      recording?.takeAll();
      const accepted = trial.set(value);
      if (accepted === trials.at(-1)?.value) continue;
      const registers = recording
        ? this.written(key, recording)
        : await this.steadyValues(job, key);
      trials.push({ value: accepted, registers });
    }
    if (recording) return trials;
    // Drop registers that changed by themselves in any trial: they say nothing about the control.
    const isSteady = (address: bigint): boolean =>
      trials.every(({ registers }) => registers.has(address));
    return trials.map(({ value, registers }) => ({
      value,
      registers: new Map([...registers].filter(([address]) => isSteady(address))),
    }));
  }

  private written(key: string, recording: Recording): Trial['registers'] {
    const { paging } = this.dependencies.catalog.target(key).chip;
    return new Map(
      causedWrites(takeEvents(recording), paging).map((write) => [write.address, write]),
    );
  }

  private async steadyValues(job: Job, key: string): Promise<Trial['registers']> {
    const { catalog, reader } = this.dependencies;
    const target = catalog.target(key);
    const { chip } = target;
    const spans = bareSpans(rangesWithMap(chip, effectiveMap(chip.entry)));
    const ranges = resolveSpans(chip.layout.reach, spans);
    if (checkCount(ranges) === 0) throw new FailureError(noSafeRange(chip));
    const read = async (): Promise<Trial['registers']> => {
      const plan = planRanges(target, ranges);
      await reader.readAll(plan, (position) => job.pause(position, plan.due.length));
      const known = [...readings(plan.block)].filter((each) => each.value !== undefined);
      return new Map(
        known.map(({ address, size, value }) => [address, { size: size || 1, value: value }]),
      );
    };
    const first = await read();
    await job.pause(0, 0, NOISE_PAUSE_MS);
    const second = await read();
    return new Map(
      [...first].filter(([address, { value }]) => second.get(address)?.value === value),
    );
  }
}
