// The rules on how a stream starts and how fast it runs.
import { count } from '../../base/text';
import type {
  Finding,
  FrameRateTrial,
  Observations,
  StartTrial,
  StreamStart,
} from '../../model/driver-check';
import { declaredFrameRate, formatTimingValue } from '../timing/compare';
import { advice, describeWrites, fail, given, notChecked, pass, SOURCES, type Rule } from './rule';
import { lastValues } from './written-values';

/** Wider than the error of a clock, since the timestamps of a few short frames jitter. */
const RATE_TOLERANCE = 0.02;

function byOutputSize({ timing }: FrameRateTrial): number {
  return declaredFrameRate(timing);
}

function byCrop({ timing, crop }: FrameRateTrial): number {
  return declaredFrameRate({ ...timing, ...crop });
}

function describeRate(trial: FrameRateTrial): string {
  const { timing, measuredFps } = trial;
  const rate = (fps: number): string => `${formatTimingValue({ figure: 'frameRate' }, fps)} fps`;
  const blanking =
    timing.verticalBlanking === undefined
      ? 'As it is set'
      : `At blanking ${timing.verticalBlanking}`;
  const ofCrop =
    byCrop(trial) === byOutputSize(trial) ? '' : `, or ${rate(byCrop(trial))} by the crop`;
  const measured =
    measuredFps === undefined ? 'the frames stopped' : `${rate(measuredFps)} were measured`;
  return `${blanking}, it declares ${rate(byOutputSize(trial))}${ofCrop}, and ${measured}.`;
}

function judgeRates(trials: FrameRateTrial[]): Finding {
  if (trials.some((trial) => !Number.isFinite(byOutputSize(trial))))
    return notChecked('It declares neither a frame interval, nor both blankings and a pixel rate.');
  const evidence = trials.map(describeRate);
  const agrees = (declared: (trial: FrameRateTrial) => number): boolean =>
    trials.every((trial) => Math.abs(trial.measuredFps! / declared(trial) - 1) <= RATE_TOLERANCE);
  if (trials.some(({ measuredFps }) => measuredFps === undefined))
    return fail("The frames stop at a blanking within the control's range.", evidence);
  if (agrees(byOutputSize))
    return pass('Yes, with the blanking added to the output size.', evidence);
  const isAtMostDeclared = (trial: FrameRateTrial): boolean =>
    trial.measuredFps! / byOutputSize(trial) <= 1 + RATE_TOLERANCE;
  if (!agrees(byCrop) && trials.every((trial) => trial.mayMissFrames && isAtMostDeclared(trial)))
    return notChecked(
      'Fewer frames arrive than it declares, but this pipeline may drop frames without saying so.',
      evidence,
    );
  return agrees(byCrop)
    ? advice(
        'Only with the blanking added to the crop, as the kernel defines it. libcamera adds it to the output size, and gets another rate.',
        evidence,
      )
    : fail('The measured rate is not the declared one.', evidence);
}

export const frameRate: Rule = {
  id: 'frame-rate',
  question: 'Is the measured frame rate the declared one?',
  source: SOURCES.sensorUse,
  change:
    "Correct the mode's pixel rate or blankings. If only the least blanking is wrong, and the receiver can take that rate, raise the control's minimum.",
  judge: ({ frameRates }) => given(frameRates, judgeRates),
};

/** The control's registers, each with the bits that change with it and their value. */
function ownBits({
  away,
  back,
}: StartTrial): { write: StartTrial['back'][number]; mask: bigint }[] {
  const others = lastValues(away);
  return [...lastValues(back).values()]
    .map((write) => ({
      write,
      mask: write.value ^ (others.get(write.address)?.value ?? write.value),
    }))
    .filter(({ mask }) => mask !== 0n);
}

function faultsOfStart(
  seen: Observations,
  { transfers, wasAsleep }: StreamStart,
  trial: StartTrial,
): string[] {
  const setting = `${trial.name}=${trial.value}`;
  if ((trial.valueAfter ?? trial.value) !== trial.value)
    return [`${setting} became ${trial.valueAfter!}.`];
  const held = lastValues(transfers);
  const own = ownBits(trial);
  const left = own.flatMap(({ write }) => held.get(write.address) ?? []);
  const isWrong = own.some(
    ({ write, mask }) => ((held.get(write.address)?.value ?? write.value) ^ write.value) & mask,
  );
  const isUnwritten = wasAsleep && own.length > 0 && left.length === 0;
  const needed = describeWrites(
    seen,
    own.map(({ write }) => write),
  );
  return isWrong || isUnwritten
    ? [`${setting} needs ${needed}, but the start wrote ${describeWrites(seen, left)} there.`]
    : [];
}

export const controlsSurvive: Rule = {
  id: 'controls-survive',
  question: "Do controls survive a stream's start?",
  source: SOURCES.controls,
  change:
    "Call __v4l2_ctrl_handler_setup() when the stream starts, after the mode's register table is written.",
  judge: (seen) =>
    given(seen.streamStart, (start) => {
      const faults = start.trials.flatMap((trial) => faultsOfStart(seen, start, trial));
      if (faults.length > 0)
        return fail(`The start loses ${count(faults.length, 'control')}.`, faults);
      const proven = start.trials.filter((trial) => ownBits(trial).length > 0);
      return proven.length > 0
        ? pass(`The registers of ${count(proven.length, 'control')} were right at the first frame.`)
        : notChecked(
            'No control caused a write during the stream, so their registers are unknown.',
          );
    }),
};

export const restarts: Rule = {
  id: 'restarts',
  question: 'Do repeated starts give frames, and leave it powered down?',
  source: SOURCES.sensorDrivers,
  change:
    'Make each start independent of earlier ones, and drop its runtime PM reference at each stop. A receiver or a cable can also lose starts: see what the receiver saw.',
  judge: (seen) =>
    given(seen.restarts, ({ count: starts, faults, slept }) => {
      if (faults.length > 0) return fail(`Not all of ${starts} starts gave frames.`, faults);
      const all = `All ${starts} starts gave frames`;
      if (slept === undefined)
        return notChecked(`${all}, but it was not seen to power down even before them.`);
      return slept
        ? pass(`${all}, and it powered down.`)
        : fail(`${all}, but it stays powered after them.`, [
            'power/runtime_status was "suspended" before the first stream, and stayed "active" after the last.',
          ]);
    }),
};
