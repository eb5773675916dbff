// Starts and stops a sensor's stream, to see how it begins and how fast it runs.
import { attempt, attemptAsync, describeFailure, FailureError } from '@shared/base/failure';
import { isAutomatic, type Control } from '@shared/model/control';
import { isOneOf } from '@shared/model/control-ids';
import type {
  ControlTrials,
  FrameRateTrial,
  PoweredTrials,
  Restarts,
  StartTrial,
  StreamStart,
} from '@shared/model/driver-check';
import { parseSize } from '@shared/model/pipeline/set-up';
import { V4L2_SEL_TGT_CROP } from '../../hardware/abi/subdev';
import { valuesIn } from '../controls/traced-values';
import { tryValue } from './observe-writes';
import type { Sensor } from './sensor';
import type { TestStream } from './test-stream';
import {
  anotherValue,
  enterManualMode,
  inSettingOrder,
  isTestable,
  testableOf,
} from './tested-controls';

const STARTS = 20;
/** The starts end early after this many faults, since each start without frames takes seconds. */
const MOST_FAULTS = 3;

export async function observeFrameRates(
  sensor: Sensor,
  stream: TestStream,
  found: Control[],
): Promise<FrameRateTrial[]> {
  enterManualMode(sensor, found);
  // A long exposure makes some sensors stretch the frame.
  const exposure = testableOf(sensor.list(), 'EXPOSURE');
  if (exposure) sensor.set(exposure.id, exposure.minimum);
  const mayMissFrames = stream.mayMissFrames();
  await stream.start();
  async function measure(): Promise<FrameRateTrial> {
    const measuredFps = await stream.frameRate();
    const size = sensor
      .atPad((reader) => reader.rectangle(sensor.pad, V4L2_SEL_TGT_CROP))
      ?.split('/')[1];
    const crop = attempt(() => parseSize(size ?? ''));
    return {
      timing: sensor.timing(),
      crop: crop.ok ? crop.value : undefined,
      measuredFps,
      mayMissFrames,
    };
  }
  const vblank = testableOf(sensor.list(), 'VBLANK');
  if (!vblank) return [await measure()];
  const { id, minimum, maximum, initial } = vblank;
  // The large blanking doubles the frame's length. The least comes last, since it may stall the sensor.
  const large = Math.min(sensor.format().height + 2 * Number(initial), Number(maximum));
  const trials: FrameRateTrial[] = [];
  for (const blanking of new Set([initial, BigInt(large), minimum])) {
    sensor.set(id, blanking);
    trials.push(await measure());
    if (trials.at(-1)!.measuredFps === undefined) break;
  }
  return trials;
}

/** `keepsLayout` says whether a control can be changed without setting up the pipeline again. */
export async function observeStart(
  sensor: Sensor,
  stream: TestStream,
  found: Control[],
  keepsLayout: (control: Control) => boolean,
): Promise<StreamStart> {
  const tested = inSettingOrder(enterManualMode(sensor, found).controls).filter(
    (control) =>
      isTestable(control) &&
      keepsLayout(control) &&
      !isAutomatic(control) &&
      !isOneOf(control, 'LINK_FREQ', 'PIXEL_RATE'),
  );
  sensor.skipEvents();
  for (const control of tested) attempt(() => sensor.set(control.id, anotherValue(control)));
  const valueIn = (list: Control[], { id }: Control): bigint | undefined =>
    list.find((each) => each.id === id)?.value;
  const [before, wasAsleep] = [sensor.list(), sensor.isAsleep];
  await stream.start();
  const ofDriver = sensor.events().filter(({ origin }) => origin !== 'own');
  const after = sensor.list();
  const trials: StartTrial[] = [];
  for (const control of tested) {
    await sensor.pause(0);
    const value = valueIn(before, control)!;
    const canToggle = after.some((each) => each.id === control.id && isTestable(each));
    const [away = [], back = []] = (canToggle ? [control.value!, value] : []).map(
      (each) => tryValue(sensor, control, each).writes,
    );
    trials.push({ name: control.name, value, valueAfter: valueIn(after, control), away, back });
  }
  return { trials, transfers: valuesIn(ofDriver, sensor.target.chip.paging), wasAsleep };
}

/** For each flip that wrote nothing when it was set, finds out whether it changes what a start writes. */
export async function observeSilentFlips(
  sensor: Sensor,
  stream: TestStream,
  powered: PoweredTrials,
  keepsLayout: (control: Control) => boolean,
): Promise<PoweredTrials> {
  async function writesOfStart({ id }: Control, value: bigint): Promise<string> {
    sensor.set(id, value);
    sensor.skipEvents();
    await stream.start();
    const writes = sensor
      .events()
      .filter(({ kind, origin }) => kind === 'write' && origin !== 'own');
    stream.stop();
    return valuesIn(writes, sensor.target.chip.paging)
      .map((write) => `${write.address}=${write.value}`)
      .join();
  }
  const controls: ControlTrials[] = [];
  for (const tried of powered.controls) {
    const { control, trials } = tried;
    const isSilent =
      isOneOf(control, 'HFLIP', 'VFLIP') &&
      keepsLayout(control) &&
      trials.every(({ writes }) => writes.length === 0);
    const isIgnoredAtStart =
      isSilent &&
      (await writesOfStart(control, anotherValue(control))) ===
        (await writesOfStart(control, control.value!));
    controls.push({ ...tried, isIgnoredAtStart });
  }
  return { ...powered, controls };
}

export async function observeRestarts(sensor: Sensor, stream: TestStream): Promise<Restarts> {
  const faults: string[] = [];
  let count = 0;
  while (count < STARTS && faults.length < MOST_FAULTS) {
    const started = await attemptAsync(() => stream.start());
    await sensor.pause(0);
    stream.stop();
    count++;
    // The node is busy if another program has taken it, which says nothing about the sensor.
    if (!started.ok && started.failure.errno === 'EBUSY') throw new FailureError(started.failure);
    if (!started.ok) faults.push(`Start ${count}: ${describeFailure(started.failure)}`);
  }
  return { count, faults };
}
