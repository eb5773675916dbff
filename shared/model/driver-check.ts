// A check of a sensor's driver: what the engine observes, and the verdicts that follow from it.
import type { Result } from '../base/failure';
import type { Control } from './control';
import type { Location } from './location';
import type { PadFormat } from './pipeline/schema';
import type { FrameSize } from './pipeline/set-up';
import type { DeclaredTiming } from './timing';

export interface RegisterValue {
  address: Location;
  size: number;
  value: bigint;
  /** The address that the transfer named. In a longer one, the chip counts on from there. */
  first: Location;
}

interface Setting {
  /** The control's name. */
  name: string;
  value: bigint;
}

/** One value of a control, and the writes that setting it caused, in their order. */
export interface ValueTrial {
  value: bigint;
  writes: RegisterValue[];
  /** The errno's name, if the driver refused the value although no transfer failed. */
  refusedWith?: string;
  /** The driver read the chip before it refused, so the chip's state may be the cause. */
  hasRead?: boolean;
  /** The driver accepted the value, but the control kept its earlier one. */
  isForgotten?: boolean;
}

export interface ControlTrials {
  control: Control;
  trials: ValueTrial[];
  /** Set if it is a flip, and a stream's start writes the same with it as without it. */
  isIgnoredAtStart?: boolean;
}

/** Two controls that share a register, set in one order and then in the other. */
export interface OrderTrial {
  settings: [Setting, Setting];
  /** Unset if the two orders ended with different values of the controls, as when one clamps the other. */
  writes?: [inOrder: RegisterValue[], reversed: RegisterValue[]];
}

export interface PoweredTrials {
  controls: ControlTrials[];
  orders: OrderTrial[];
}

export interface AsleepTrial extends Setting {
  /** The transfers that the driver attempted, in words. */
  transfers: string[];
  /** The driver powered the chip up for them. */
  woke: boolean;
}

export interface Mode {
  format: PadFormat;
  timing: DeclaredTiming;
  /** The controls just after the mode was set. */
  controls: Control[];
  /** Exposure's maximum just after the mode was set, and then at rising vertical blankings. */
  exposureLimits: { blanking: bigint; maximum: bigint }[];
}

export interface FlipLayout {
  control: Control;
  /** A bus code without the flip and with it. Unset if the flip changes none. */
  codes?: [string, string];
}

export type IdlePower = 'sleeps' | 'no-runtime-pm' | 'never-sleeps' | 'stays-on-after-controls';

export interface FrameRateTrial {
  timing: DeclaredTiming;
  /** The size of the analogue crop, if the driver reports one. */
  crop?: FrameSize;
  /** Unset if the frames stopped. */
  measuredFps?: number;
  /** The pipeline may drop frames unnoticed, so the sensor may be faster than was measured. */
  mayMissFrames: boolean;
}

export interface StartTrial extends Setting {
  /** The control's value once the stream ran. */
  valueAfter?: bigint;
  /** The driver's writes, during the stream, for another value and then for this one. */
  away: RegisterValue[];
  back: RegisterValue[];
}

export interface StreamStart {
  trials: StartTrial[];
  /** The values written or read from when the controls were set until the first frame. */
  transfers: RegisterValue[];
  wasAsleep: boolean;
}

/** A control's rising values, with the mean as a share of full scale in each of two sweeps. */
export interface Response {
  name: string;
  points: { value: bigint; levels: [first: number, second: number] }[];
}

export interface Brightness {
  exposure?: Response;
  gain?: Response;
}

/** Each colour's mean under the Bayer order of `code`, as a share of full scale. */
export interface ColourMeans {
  code: string;
  red: number;
  green: number;
  blue: number;
}

export interface FlippedColours {
  unflipped: ColourMeans;
  flips: (Setting & ColourMeans)[];
}

export interface Restarts {
  count: number;
  /** Each start that failed or gave no frame, in words. */
  faults: string[];
  /** Whether the chip powered down afterwards. Unset if it did not do so before either. */
  slept?: boolean;
}

/** What a check saw. Where a part failed, its failure says why the rules on it are not checked. */
export interface Observations {
  chip: string;
  driver?: string;
  addressBytes?: number;
  controls: Control[];
  /** The bus codes that the sensor lists. */
  codes: string[];
  /** The `V4L2_SEL_TGT_*` targets that it answers, without that prefix. */
  selections: string[];
  idlePower: Result<IdlePower>;
  powered: Result<PoweredTrials>;
  asleep: Result<AsleepTrial[]>;
  flips: Result<FlipLayout[]>;
  modes: Result<Mode[]>;
  frameRates: Result<FrameRateTrial[]>;
  streamStart: Result<StreamStart>;
  brightness: Result<Brightness>;
  colours: Result<FlippedColours>;
  restarts: Result<Restarts>;
  /** Whether the controls and formats were all put back. */
  isRestored: boolean;
}

export const VERDICTS = ['fail', 'advice', 'pass', 'not-checked'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Finding {
  verdict: Verdict;
  detail: string;
  /** The values set, the writes seen and the figures measured, one statement each. */
  evidence?: string[];
}

export interface RuleResult extends Finding {
  id: string;
  question: string;
  /** The document that the rule comes from. */
  source: string;
  /** What to change in the driver. Set for a failure and for advice. */
  change?: string;
}

export interface DriverCheck {
  chip: string;
  driver?: string;
  kernel: string;
  simulated: boolean;
  rules: RuleResult[];
}

export const SELECTION_TARGETS = ['CROP', 'CROP_DEFAULT', 'CROP_BOUNDS'] as const;

/** What the user is told before a check begins. */
export function describeCheckEffects(chip: string, streams: boolean): string {
  const stream = streams ? ' It also starts and stops the stream many times.' : '';
  return `The check powers ${chip}, sets its controls and modes across their whole ranges, and then puts them back. That overwrites any edits to the registers behind them, and a faulty driver may leave test values there.${stream}`;
}
