// What a rule of the driver check is made of, and the wording that several rules share.
import { describeFailure, type Result } from '../../base/failure';
import { hex } from '../../base/numbers';
import type { Finding, Observations, RegisterValue } from '../../model/driver-check';
import { formatLocation } from '../../model/location';

export interface Rule {
  id: string;
  question: string;
  source: string;
  change: string;
  judge(seen: Observations): Finding;
}

const KERNEL = 'Linux, Documentation';

export const SOURCES = {
  libcamera: 'libcamera, Documentation/sensor_driver_requirements.rst',
  sensorDrivers: `${KERNEL}/driver-api/media/camera-sensor.rst`,
  sensorUse: `${KERNEL}/userspace-api/media/drivers/camera-sensor.rst`,
  transmitters: `${KERNEL}/driver-api/media/tx-rx.rst`,
  controls: `${KERNEL}/userspace-api/media/v4l/control.rst`,
  controlQuery: `${KERNEL}/userspace-api/media/v4l/vidioc-queryctrl.rst`,
  controlFramework: `${KERNEL}/driver-api/media/v4l2-controls.rst`,
  imageSource: `${KERNEL}/userspace-api/media/v4l/ext-ctrls-image-source.rst`,
  busCodes: `${KERNEL}/userspace-api/media/v4l/subdev-formats.rst`,
};

/** For a rule that its document only implies, and that reviewers ask for. */
export function withExample(source: string): string {
  return `${source}, and Linux's drivers/media/i2c/imx219.c for the usual practice`;
}

const MOST_WRITES_SHOWN = 6;

export function pass(detail: string, evidence?: string[]): Finding {
  return { verdict: 'pass', detail, evidence };
}

export function fail(detail: string, evidence?: string[]): Finding {
  return { verdict: 'fail', detail, evidence };
}

export function advice(detail: string, evidence?: string[]): Finding {
  return { verdict: 'advice', detail, evidence };
}

export function notChecked(detail: string, evidence?: string[]): Finding {
  return { verdict: 'not-checked', detail, evidence };
}

/** Judges an observation, or gives the reason why it could not be made. */
export function given<T>(observed: Result<T>, judge: (value: T) => Finding): Finding {
  return observed.ok ? judge(observed.value) : notChecked(describeFailure(observed.failure));
}

/** Joins names as in a sentence: "a, b and c". */
export function inWords(names: Iterable<string | number | bigint>): string {
  const all = [...new Set([...names].map(String))];
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)!}` : all.join();
}

export function describeWrites({ addressBytes }: Observations, writes: RegisterValue[]): string {
  const shown = writes
    .slice(0, MOST_WRITES_SHOWN)
    .map(
      ({ address, size, value }) => `${formatLocation(address, addressBytes)}=${hex(value, size)}`,
    );
  const rest = writes.length - shown.length;
  return [...shown, ...(rest > 0 ? [`and ${rest} more`] : [])].join(' ') || 'nothing';
}

/** A sensor counts as raw if it sends only Bayer or grey pixels. */
function isRaw({ codes }: Observations): boolean {
  return codes.length > 0 && codes.every((code) => /^(S[RGB]{4}|Y)\d/.test(code));
}

/** Applies a rule that only raw sensors must keep. Any other sensor can pass it, but not break it. */
export function ofRawSensors(judge: Rule['judge']): Rule['judge'] {
  return (seen) => {
    const finding = judge(seen);
    if (finding.verdict === 'pass' || isRaw(seen)) return finding;
    const sends = seen.codes.length > 0 ? 'also sends processed pictures' : 'lists no bus code';
    return notChecked(`This is asked only of raw sensors, and this one ${sends}.`);
  };
}
