// Measures the picture at several exposures, gains and flips.
import { exposureForColours, exposureForGain } from '@shared/analysis/driver-check/picture-rules';
import { valuesToTry } from '@shared/analysis/controls/explain';
import { attempt, refusal } from '@shared/base/failure';
import { compareBigints } from '@shared/base/numbers';
import type { Control } from '@shared/model/control';
import { CONTROL_IDS, controlOf, isOneOf } from '@shared/model/control-ids';
import type { Brightness, ColourMeans, FlippedColours, Response } from '@shared/model/driver-check';
import { BAYER_ORDERS, type BayerOrder } from '@shared/model/picture/layouts';
import type { FoundState } from './found-state';
import type { Sensor } from './sensor';
import type { TestStream } from './test-stream';
import { anotherValue, enterManualMode, isTestable, testableOf } from './tested-controls';

/** The exposures are these fractions of the range, so that one suits a dim scene and one a bright one. */
const EXPOSURE_DIVISORS = [64n, 16n, 4n, 2n, 1n];

function gainOf(controls: Control[]): Control | undefined {
  return testableOf(controls, controlOf(controls, 'ANALOGUE_GAIN') ? 'ANALOGUE_GAIN' : 'GAIN');
}

/** Switches the automatic modes and the test pattern off, and sets the least gain. */
function showScene(sensor: Sensor, found: Control[]): void {
  const { controls } = enterManualMode(sensor, found);
  for (const control of [testableOf(controls, 'TEST_PATTERN'), gainOf(controls)])
    if (control) sensor.set(control.id, control.minimum);
}

/** The mean of each channel of light, as a share of full scale. */
async function measureLight(stream: TestStream, order?: BayerOrder): Promise<Map<string, number>> {
  // Imported on demand, since the pixel formats would slow every command's start.
  const { measureFrame } = await import('../video/channel-means');
  const channels = measureFrame(await stream.frame(), { overrides: { order } })?.channels;
  if (!channels) throw refusal('The frames have no pixels that can be measured');
  return new Map(
    channels.flatMap(({ name, mean, top, clipped }) =>
      clipped === undefined ? [] : [[name, mean / top]],
    ),
  );
}

/** Goes through `values` twice, so that a scene that changes meanwhile shows. */
async function measureResponse(
  sensor: Sensor,
  stream: TestStream,
  { id, name }: Control,
  values: bigint[],
): Promise<Response> {
  const rising = [...new Set(values)].sort(compareBigints);
  const levels: number[] = [];
  for (const value of [...rising, ...rising]) {
    sensor.set(id, value);
    const means = [...(await measureLight(stream)).values()];
    levels.push(means.reduce((sum, mean) => sum + mean, 0) / means.length);
  }
  return {
    name,
    points: rising.map((value, at) => ({
      value,
      levels: [levels[at]!, levels[at + rising.length]!],
    })),
  };
}

function exposuresOf(sensor: Sensor, { minimum, maximum, step }: Control): bigint[] {
  // Where the range ignores the frame's length, a longer exposure may give any picture, or none.
  const { height = NaN, verticalBlanking = NaN } = sensor.timing();
  const longest = BigInt(
    Math.floor(Math.min(Number(maximum), 0.9 * (height + verticalBlanking) || Infinity)),
  );
  return EXPOSURE_DIVISORS.map(
    (divisor) => minimum + ((longest - minimum) / divisor / step) * step,
  );
}

export async function observeBrightness(
  sensor: Sensor,
  stream: TestStream,
  found: Control[],
): Promise<Brightness> {
  showScene(sensor, found);
  await stream.start();
  const controls = sensor.list();
  const [exposure, gain] = [testableOf(controls, 'EXPOSURE'), gainOf(controls)];
  const ofExposure =
    exposure && (await measureResponse(sensor, stream, exposure, exposuresOf(sensor, exposure)));
  if (ofExposure) sensor.set(exposure.id, exposureForGain(ofExposure));
  return {
    exposure: ofExposure,
    gain: gain && (await measureResponse(sensor, stream, gain, valuesToTry(gain))),
  };
}

function orderOf(code: string): BayerOrder {
  const order = BAYER_ORDERS.find((each) => code.startsWith(`S${each}`));
  if (!order) throw refusal(`The sensor sends ${code}, which has no Bayer order`);
  return order;
}

export async function observeColours(
  sensor: Sensor,
  stream: TestStream,
  found: FoundState,
  response: Response | undefined,
): Promise<FlippedColours> {
  const flips = found.controls.filter(
    (control) => isOneOf(control, 'HFLIP', 'VFLIP') && isTestable(control),
  );
  const format = sensor.format();
  orderOf(format.code);
  if (flips.length === 0) throw refusal('It has no flip that can be set');
  async function measure(): Promise<ColourMeans> {
    // Some drivers keep the old bus code after a flip, until the format is next set.
    if (!sensor.codes().includes(sensor.format().code)) found.setFormat(format);
    const { code } = sensor.format();
    stream.carryFormat(orderOf(code));
    showScene(sensor, found.controls);
    // A new format may have reset the blanking, and with it the exposure's range.
    const vblank = testableOf(found.controls, 'VBLANK');
    if (vblank) attempt(() => sensor.set(vblank.id, vblank.value!));
    if (response) sensor.set(CONTROL_IDS.EXPOSURE, exposureForColours(response));
    await stream.start();
    const means = await measureLight(stream, orderOf(code));
    stream.stop();
    if (!means.has('Gr')) throw refusal('The receiver does not deliver the raw pixels');
    return {
      code,
      red: means.get('R')!,
      green: (means.get('Gr')! + means.get('Gb')!) / 2,
      blue: means.get('B')!,
    };
  }
  const colours: FlippedColours = { unflipped: await measure(), flips: [] };
  for (const flip of flips) {
    const value = sensor.set(flip.id, anotherValue(flip));
    colours.flips.push({ name: flip.name, value, ...(await measure()) });
    sensor.set(flip.id, flip.value!);
  }
  return colours;
}
