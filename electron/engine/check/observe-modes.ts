// Sets a sensor's flips and modes, to see what its driver then declares.
import { attempt } from '@shared/base/failure';
import { controlOf, isOneOf } from '@shared/model/control-ids';
import { SELECTION_TARGETS, type FlipLayout, type Mode } from '@shared/model/driver-check';
import type { PadFormat } from '@shared/model/pipeline/schema';
import * as abi from '../../hardware/abi/subdev';
import { padSizes } from '../../hardware/v4l2/set-formats';
import type { FoundState } from './found-state';
import type { Sensor } from './sensor';
import { anotherValue, isTestable, testableOf } from './tested-controls';

export function observeSelections(sensor: Sensor): string[] {
  return sensor.atPad((reader) =>
    SELECTION_TARGETS.filter((target) =>
      reader.rectangle(sensor.pad, abi[`V4L2_SEL_TGT_${target}`]),
    ),
  );
}

export async function observeFlips(sensor: Sensor): Promise<FlipLayout[]> {
  // A flip's new bus code may show only in VIDIOC_SUBDEV_ENUM_MBUS_CODE, as with imx219, or only in
  // VIDIOC_SUBDEV_G_FMT. So both are compared.
  const codesNow = (): string[] => [sensor.format().code, ...sensor.codes()];
  const flips: FlipLayout[] = [];
  for (const control of sensor
    .list()
    .filter((each) => isOneOf(each, 'HFLIP', 'VFLIP') && isTestable(each))) {
    await sensor.pause(0);
    const before = codesNow();
    sensor.set(control.id, anotherValue(control));
    const after = codesNow();
    sensor.set(control.id, control.value!);
    const at = before.findIndex((code, index) => code !== after[index]);
    flips.push({ control, codes: at < 0 ? undefined : [before[at]!, after[at]!] });
  }
  return flips;
}

/** The listed formats. A range of sizes counts as its two ends. */
function formatsOf(sensor: Sensor): PadFormat[] {
  const present = sensor.format();
  return sensor.codes().flatMap((code) =>
    sensor
      .atPad((_, entity) => padSizes(entity, sensor.pad, code))
      .flatMap(({ least, most }) => [most, least])
      .map((size) => ({ ...present, code, ...size })),
  );
}

function exposureLimitsOf(sensor: Sensor, height: number): Mode['exposureLimits'] {
  const limitNow = (): Mode['exposureLimits'] => {
    const controls = sensor.list();
    const [blanking, maximum] = [
      controlOf(controls, 'VBLANK')?.value,
      controlOf(controls, 'EXPOSURE')?.maximum,
    ];
    return blanking === undefined || maximum === undefined ? [] : [{ blanking, maximum }];
  };
  const [asSet, vblank] = [limitNow(), testableOf(sensor.list(), 'VBLANK')];
  if (asSet.length === 0 || !vblank) return asSet;
  const { id, minimum, maximum, value } = vblank;
  const middle = minimum + BigInt(Math.min(Number(maximum - minimum) >> 1, height));
  const limits = [minimum, middle, maximum].flatMap((blanking) =>
    attempt(() => sensor.set(id, blanking)).ok ? limitNow() : [],
  );
  // A driver may keep the blanking through a change of mode, so the next mode must not find it at its end.
  sensor.set(id, value!);
  return [...asSet, ...limits];
}

function observeMode(sensor: Sensor, format: PadFormat): Mode {
  return {
    format,
    timing: sensor.timing(),
    controls: sensor.list(),
    exposureLimits: exposureLimitsOf(sensor, format.height),
  };
}

export async function observeModes(sensor: Sensor, found: FoundState): Promise<Mode[]> {
  const modes = [observeMode(sensor, sensor.format())];
  // Without these controls, no rule has anything to learn from another mode.
  if (!found.controls.some((control) => isOneOf(control, 'VBLANK', 'LINK_FREQ'))) return modes;
  const isNew = ({ code, width, height }: PadFormat): boolean =>
    !modes.some(
      ({ format }) => format.code === code && format.width === width && format.height === height,
    );
  for (const wanted of formatsOf(sensor)) {
    await sensor.pause(0);
    if (!isNew(wanted) || !attempt(() => found.setFormat(wanted)).ok) continue;
    const format = sensor.format();
    if (isNew(format)) modes.push(observeMode(sensor, format));
  }
  return modes;
}
