// One check of a sensor's driver, from the first look to the final undo.
import { sawWrites } from '@shared/analysis/driver-check/write-rules';
import {
  attempt,
  attemptAsync,
  FailureError,
  refusal,
  unwrap,
  type Result,
} from '@shared/base/failure';
import type { Control } from '@shared/model/control';
import type { IdlePower, Observations } from '@shared/model/driver-check';
import { wireForTrace } from '@shared/model/trace/wire';
import type { Job } from '../jobs/jobs';
import { awaitSleep } from '../devices/await-sleep';
import { FoundState } from './found-state';
import { idleObstacle } from './idle-obstacle';
import { observeFlips, observeModes, observeSelections } from './observe-modes';
import { observeBrightness, observeColours } from './observe-picture';
import {
  observeFrameRates,
  observeRestarts,
  observeSilentFlips,
  observeStart,
} from './observe-stream';
import { observeAsleep, observePowered } from './observe-writes';
import { Sensor, type SensorDependencies } from './sensor';
import { TestStream, type StreamDependencies } from './test-stream';
import { changesLayout } from './tested-controls';

export type RunDependencies = SensorDependencies & StreamDependencies;

type WithStream = Pick<
  Observations,
  'frameRates' | 'streamStart' | 'brightness' | 'colours' | 'restarts'
>;
type WithoutStream = Pick<Observations, 'idlePower' | 'powered' | 'asleep' | 'flips' | 'modes'>;

interface Subject {
  chip: string;
  /** The video node to stream from, if the check is to stream. */
  node?: string;
  findOtherStream: () => string | undefined;
}

/** The number of calls of `part`, for the progress bar. */
const PARTS = { withoutStream: 4, withStream: 12 };

function failed(cause: string): Result<never> {
  return { ok: false, failure: { cause } };
}

function withoutFrames(reason: Result<never>): WithStream {
  return {
    frameRates: reason,
    streamStart: reason,
    brightness: reason,
    colours: reason,
    restarts: reason,
  };
}

export class CheckRun {
  readonly sensor: Sensor;
  private readonly stream?: TestStream;
  private found?: FoundState;
  private isHoldingPower = false;
  private partsDone = 0;
  /** Whether the last part's changes were all put back. */
  private isAsFound = true;

  constructor(
    private readonly dependencies: RunDependencies,
    private readonly job: Job,
    private readonly subject: Subject,
  ) {
    const { chip, node } = subject;
    const parts = node === undefined ? PARTS.withoutStream : PARTS.withStream;
    this.sensor = new Sensor(dependencies, chip, (ms) => job.pause(this.partsDone, parts, ms));
    if (node !== undefined)
      this.stream = new TestStream(
        dependencies,
        dependencies.catalog.system.executor,
        this.sensor,
        node,
      );
  }

  async run(): Promise<Observations> {
    const observed = await attemptAsync(() => this.observe());
    const { sensor, stream, found } = this;
    // The order is that of the undo list, which has already run if the engine is closing.
    const isPipelineRestored = (await stream?.restore()) ?? true;
    const isRestored = !(await found?.undo.restore()) && isPipelineRestored;
    sensor.endTrace();
    this.holdPower(false);
    if (!observed.ok && !isRestored)
      throw new FailureError({
        cause: `The check ended early, and could not put everything back. ${observed.failure.cause}`,
      });
    return { ...unwrap(observed), isRestored };
  }

  private async observe(): Promise<Omit<Observations, 'isRestored'>> {
    const { sensor, stream } = this;
    const { chip } = sensor.target;
    const seen = await this.observeIdle();
    const needsStream = failed('This needs a check with a stream');
    const streamed = stream
      ? await this.observeStreaming(stream, seen)
      : withoutFrames(needsStream);
    return {
      chip: chip.name,
      driver: chip.i2c?.driver,
      addressBytes: wireForTrace(chip)?.addressBytes,
      controls: this.found!.controls,
      codes: sensor.codes(),
      selections: observeSelections(sensor),
      ...seen,
      ...streamed,
    };
  }

  /** Makes one observation, and then returns to the state found. A failure ends only this part, unless it is a cancellation or a hang. */
  private async part<T>(observe: () => Promise<T>): Promise<Result<T>> {
    await this.sensor.pause(0);
    this.endIfInUse();
    const observed = await attemptAsync(observe);
    if (!observed.ok && (observed.failure.outcomeUnknown || observed.failure.errno === 'ENODEV'))
      throw new FailureError(observed.failure);
    await this.sensor.pause(0);
    if (this.stream && !(await this.stream.restore()))
      throw new FailureError({
        cause: 'The check ended early, since the formats could not be put back',
      });
    await this.sensor.pause(0);
    this.isAsFound = attempt(() => this.found!.restore()).ok;
    this.partsDone++;
    return observed;
  }

  /** Ends the check if another program has begun to stream since the last part. Its settings then stand. */
  private endIfInUse(): void {
    const busy = attempt(this.subject.findOtherStream);
    if (!busy.ok || busy.value === undefined) return;
    if (this.isAsFound) this.found?.undo.forget();
    throw new FailureError({
      cause: `Another program began to stream from ${busy.value}, so the check was ended`,
      cure: `Its first frames may have had test values. "fuser -v ${busy.value}" names it.`,
    });
  }

  private holdPower(keep: boolean): void {
    if (keep === this.isHoldingPower) return;
    this.isHoldingPower = keep;
    this.sensor.keepPowered(keep);
  }

  /**
   * Waits for runtime PM to suspend the chip, and returns whether it did. Gives a failure instead if
   * something other than the driver keeps the chip powered, such as the user's `power/control`.
   */
  private async sleeps(): Promise<Result<boolean>> {
    const { target, isAsleep } = this.sensor;
    const obstacle = (): string | undefined =>
      idleObstacle(this.dependencies.catalog.system, target);
    const slept = isAsleep || (obstacle() === undefined && (await awaitSleep(target, this.job)));
    const cause = slept ? undefined : obstacle();
    return cause === undefined ? { ok: true, value: slept } : failed(cause);
  }

  private async observeIdle(): Promise<WithoutStream> {
    const { sensor } = this;
    const { undoList, catalog } = this.dependencies;
    const { power } = sensor.target.chip;
    const atFirst = await this.sleeps();
    const held = attempt(() => this.holdPower(power?.kept === false && power.by !== 'stream'));
    const isPowered = !sensor.isAsleep && !sensor.target.powerNow()?.fault;
    // A full listing reads from the chip whether its automatic modes are on.
    const controls = sensor.inDriver(() => sensor.port.list(!isPowered));
    const found = (this.found = new FoundState(
      sensor,
      controls,
      undoList,
      catalog.system.executor,
    ));
    const powered = await this.part(() => {
      unwrap(held);
      if (!isPowered) throw refusal('The driver did not power the chip up');
      return observePowered(sensor, controls);
    });
    this.holdPower(false);
    const afterwards = atFirst.ok && atFirst.value ? await this.sleeps() : atFirst;
    const asleep = await this.part(() => {
      if (!unwrap(afterwards)) throw refusal('The chip does not power down through runtime PM');
      return observeAsleep(sensor);
    });
    let idle: IdlePower = power ? 'never-sleeps' : 'no-runtime-pm';
    if (atFirst.ok && atFirst.value)
      idle = afterwards.ok && afterwards.value ? 'sleeps' : 'stays-on-after-controls';
    return {
      idlePower: afterwards.ok ? { ok: true, value: idle } : afterwards,
      powered,
      asleep,
      flips: await this.part(() => observeFlips(sensor)),
      modes: await this.part(() => observeModes(sensor, found)),
    };
  }

  private async observeStreaming(
    stream: TestStream,
    seen: WithoutStream,
  ): Promise<WithStream & Partial<WithoutStream>> {
    const { sensor } = this;
    const found = this.found!;
    const { controls } = found;
    // If the stream does not run as it was found, the cause may lie anywhere in the pipeline.
    const started = await this.part(() => stream.start());
    if (!started.ok) return withoutFrames(started);
    const sleptBefore = seen.idlePower.ok && seen.idlePower.value === 'sleeps';
    const keepsLayout = (control: Control): boolean =>
      !changesLayout(control) ||
      (seen.flips.ok &&
        seen.flips.value.some((flip) => flip.control.id === control.id && !flip.codes));
    const writesOnlyInStream = seen.powered.ok && !sawWrites(seen.powered.value);
    const inStream = await this.part(async () => {
      if (!writesOnlyInStream) return unwrap(seen.powered);
      await stream.start();
      return observePowered(sensor, controls, keepsLayout);
    });
    const withFlips = await this.part(() =>
      observeSilentFlips(sensor, stream, unwrap(inStream), keepsLayout),
    );
    const powered = withFlips.ok ? withFlips : inStream;
    const streamStart = await this.part(async () => {
      if (sleptBefore) await this.sleeps();
      return observeStart(sensor, stream, controls, keepsLayout);
    });
    const brightness = await this.part(() => observeBrightness(sensor, stream, controls));
    const colours = await this.part(() =>
      observeColours(sensor, stream, found, brightness.ok ? brightness.value.exposure : undefined),
    );
    const restarts = await this.part(async () => {
      const observed = await observeRestarts(sensor, stream);
      const slept = sleptBefore ? await this.sleeps() : undefined;
      return { ...observed, slept: slept?.ok ? slept.value : undefined };
    });
    // This comes last, since the least blanking may stall the sensor until it is next powered up.
    const frameRates = await this.part(() => observeFrameRates(sensor, stream, controls));
    return { powered, frameRates, streamStart, brightness, colours, restarts };
  }
}
