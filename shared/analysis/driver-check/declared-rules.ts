// The rules on what a driver declares: its controls, their ranges, its selections and its modes.
import { count } from '../../base/text';
import type { Control } from '../../model/control';
import { controlOf, type ControlId } from '../../model/control-ids';
import { SELECTION_TARGETS, type Finding, type Mode } from '../../model/driver-check';
import { describeSize } from '../../model/pipeline/set-up';
import { checkDeclaredLink } from '../timing/compare';
import {
  advice,
  fail,
  given,
  inWords,
  notChecked,
  ofRawSensors,
  pass,
  SOURCES,
  withExample,
  type Rule,
} from './rule';

const REQUIRED: ControlId[] = ['ANALOGUE_GAIN', 'EXPOSURE', 'HBLANK', 'VBLANK', 'PIXEL_RATE'];
const MOUNTING: ControlId[] = ['CAMERA_ORIENTATION', 'CAMERA_SENSOR_ROTATION'];
const FLIPS: ControlId[] = ['HFLIP', 'VFLIP'];

const FRACTIONS_OF_A_LINE = [2n, 4n, 8n, 16n];

function macroOf(name: ControlId): string {
  return `V4L2_CID_${name}`;
}

function missingOf(controls: Control[], names: ControlId[]): string {
  return inWords(names.filter((name) => !controlOf(controls, name)).map(macroOf));
}

function nameOf({ format }: Mode): string {
  return `${describeSize(format)} ${format.code}`;
}

export const requiredControls: Rule = {
  id: 'required-controls',
  question: 'Does it have the controls that libcamera requires?',
  source: SOURCES.libcamera,
  change:
    'Add each missing control. Blanking and pixel rate may be read-only. V4L2_CID_GAIN does not stand in for V4L2_CID_ANALOGUE_GAIN.',
  judge: ofRawSensors(({ controls }) => {
    const missing = missingOf(controls, REQUIRED);
    return missing
      ? fail(`It lacks ${missing}.`, [
          `It has ${inWords(controls.map(({ name }) => name)) || 'no controls'}.`,
        ])
      : pass('It has analogue gain, exposure, both blankings and pixel rate.');
  }),
};

export const selections: Rule = {
  id: 'selections',
  question: 'Does it report its crop rectangles?',
  source: SOURCES.libcamera,
  change: 'Answer these targets in the get_selection operation.',
  judge: ofRawSensors((seen) => {
    const missing = SELECTION_TARGETS.filter((target) => !seen.selections.includes(target));
    return missing.length > 0
      ? advice(`It does not answer ${inWords(missing.map((target) => `V4L2_SEL_TGT_${target}`))}.`)
      : pass('It reports the crop, its default and its bounds.');
  }),
};

export const orientation: Rule = {
  id: 'orientation',
  question: 'Does it report how it is mounted?',
  source: SOURCES.sensorDrivers,
  change:
    'Call v4l2_fwnode_device_parse() and v4l2_ctrl_new_fwnode_properties(). If the driver does, give the firmware node the properties "orientation" and "rotation".',
  judge: ofRawSensors(({ controls }) => {
    const missing = missingOf(controls, MOUNTING);
    return missing
      ? advice(`It has no ${missing}. The driver or the firmware may lack them.`)
      : pass('It has the orientation and rotation controls.');
  }),
};

function faultOfFlip(controls: Control[], name: ControlId): string[] {
  const flip = controlOf(controls, name);
  if (!flip) return [`${macroOf(name)} is missing.`];
  if (flip.flags.includes('read-only')) return [`${macroOf(name)} is read-only.`];
  return flip.initial === 0n ? [] : [`${macroOf(name)} defaults to ${flip.initial}.`];
}

export const flips: Rule = {
  id: 'flips',
  question: 'Can both flips be set, and are they off by default?',
  source: SOURCES.sensorUse,
  change: 'Add writable V4L2_CID_HFLIP and V4L2_CID_VFLIP controls that default to 0.',
  judge: ofRawSensors(({ controls }) => {
    const faults = FLIPS.flatMap((name) => faultOfFlip(controls, name));
    return faults.length > 0
      ? advice(faults.join(' '))
      : pass('Both are writable, and default to 0.');
  }),
};

/** The lines of the frame that the longest exposure leaves over, at each blanking. */
function marginsOf({ format, exposureLimits }: Mode, stepsPerLine = 1n): bigint[] {
  return exposureLimits.map(
    ({ blanking, maximum }) => (BigInt(format.height) + blanking) * stepsPerLine - maximum,
  );
}

/** The margin may grow at the largest blanking, where the exposure register's width can set the limit. */
function keepsMargin(mode: Mode, stepsPerLine?: bigint): boolean {
  const margins = marginsOf(mode, stepsPerLine);
  const [first, last] = [margins[0]!, margins.at(-1)!];
  const below = mode.exposureLimits.slice(0, -1);
  const hasMiddle = new Set(below.map(({ blanking }) => blanking)).size > 1;
  const isCapped =
    hasMiddle && last > first && mode.exposureLimits.at(-1)!.maximum >= below.at(-1)!.maximum;
  return margins.slice(0, -1).every((each) => each === first) && (last === first || isCapped);
}

function describeLimits(mode: Mode): string {
  const margins = marginsOf(mode);
  const points = mode.exposureLimits.map(
    ({ blanking, maximum }, at) =>
      `${maximum} ${at === 0 ? 'as the mode is set, with' : 'at'} blanking ${blanking} (margin ${margins[at]!})`,
  );
  return `${nameOf(mode)}: the maximum is ${points.join(', ')}.`;
}

function judgeExposureLimits(all: Mode[]): Finding {
  const modes = all.filter(({ exposureLimits }) => exposureLimits.length > 1);
  if (modes.length === 0)
    return notChecked('It needs an exposure control and a vertical blanking that can be changed.');
  const broken = modes.filter((mode) => !keepsMargin(mode));
  const overlong = modes.filter((mode) => marginsOf(mode)[0]! < 0n);
  if (broken.length === 0 && overlong.length > 0)
    return advice(
      'It follows, but exceeds the output height plus the blanking, which libcamera takes for the frame length.',
      overlong.map(describeLimits),
    );
  if (broken.length === 0) {
    const margins = inWords(modes.map((mode) => marginsOf(mode)[0]!));
    return pass(`The margin is ${margins} lines, in ${count(modes.length, 'mode')}.`);
  }
  if (broken.every((mode) => FRACTIONS_OF_A_LINE.some((steps) => keepsMargin(mode, steps))))
    return advice(
      'It follows, but exposure counts fractions of a line, and libcamera takes them for lines.',
      broken.map(describeLimits),
    );
  const isFixed = ({ exposureLimits }: Mode): boolean =>
    new Set(exposureLimits.map(({ maximum }) => maximum)).size === 1;
  const fault = broken.every(isFixed)
    ? 'The maximum ignores the blanking'
    : 'The margin is not constant';
  return fail(
    `${fault}, in ${broken.length} of ${count(modes.length, 'mode')}.`,
    broken.map(describeLimits),
  );
}

export const exposureRange: Rule = {
  id: 'exposure-range',
  question: "Does exposure's maximum follow vertical blanking?",
  source: withExample(SOURCES.libcamera),
  change:
    'Whenever the blanking or the mode changes, call __v4l2_ctrl_modify_range() on exposure with the frame length in lines, less one fixed margin. That call does nothing if the default lies outside the new range.',
  judge: ofRawSensors(({ modes }) => given(modes, judgeExposureLimits)),
};

function faultOfDefault({ name, type, initial, minimum, maximum, menu }: Control): string[] {
  if (!['integer', 'boolean', 'menu'].includes(type)) return [];
  if (initial < minimum || initial > maximum)
    return [`${name} defaults to ${initial}, and its range is ${minimum} to ${maximum}.`];
  return menu?.every(({ value }) => value !== initial) && menu.some(({ value }) => value > initial)
    ? [`${name} defaults to ${initial}, which its menu leaves out.`]
    : [];
}

export const defaults: Rule = {
  id: 'defaults',
  question: 'Do the defaults lie within their ranges?',
  source: SOURCES.controlQuery,
  change:
    'Change a range only with __v4l2_ctrl_modify_range(), and give it a default within the new range.',
  judge({ controls, modes }) {
    const lists = [controls, ...(modes.ok ? modes.value.map((mode) => mode.controls) : [])];
    const faults = [...new Set(lists.flat().flatMap(faultOfDefault))];
    if (controls.length === 0) return notChecked('It has no controls.');
    return faults.length > 0
      ? fail('A default lies outside its range.', faults)
      : pass(`Yes, for ${count(controls.length, 'control')}.`);
  },
};

const LINK_FIGURES = {
  linkFrequency: 'link frequency',
  lanes: 'number of lanes',
  bitsPerPixel: 'depth',
  pixelRate: 'pixel rate',
  horizontalBlanking: 'horizontal blanking',
} as const;

function unknownOf({ timing }: Mode): string[] {
  const figures = Object.keys(LINK_FIGURES) as (keyof typeof LINK_FIGURES)[];
  return figures
    .filter((figure) => timing[figure] === undefined)
    .map((figure) => LINK_FIGURES[figure]);
}

function judgeLinks(all: Mode[]): Finding {
  const modes = all.filter((mode) => unknownOf(mode).length === 0);
  if (modes.length === 0)
    return notChecked(
      `Neither the driver nor a device tree gives the ${inWords(unknownOf(all[0]!))} of a D-PHY link.`,
    );
  const faults = modes.flatMap((mode) =>
    checkDeclaredLink(mode.timing).map((fault) => ({ mode, ...fault })),
  );
  const evidence = faults.map(({ mode, text }) => {
    const { linkFrequency, lanes, bitsPerPixel, pixelRate } = mode.timing;
    return `${nameOf(mode)}, with ${count(lanes!, 'lane')} at ${linkFrequency!} Hz, ${bitsPerPixel!} bits and ${pixelRate!} pixels a second. ${text}.`;
  });
  if (faults.some(({ isImpossible }) => isImpossible))
    return fail('The link cannot carry the pixels.', evidence);
  return faults.length > 0
    ? advice(
        'The link is exactly twice as fast as it needs to be, which is often a bit rate given as a frequency.',
        evidence,
      )
    : pass(`The link carries each line in time, in ${count(modes.length, 'mode')}.`);
}

export const linkRate: Rule = {
  id: 'link-rate',
  question: 'Do link frequency, lanes, depth and pixel rate agree?',
  source: SOURCES.transmitters,
  change:
    "Give V4L2_CID_LINK_FREQ half of a lane's bit rate, and V4L2_CID_PIXEL_RATE the rate at which the pixel array is read, for each mode.",
  judge: ({ modes }) => given(modes, judgeLinks),
};

export const flipLayout: Rule = {
  id: 'flip-layout',
  question: 'Does a flip that changes the bus code say so?',
  source: SOURCES.controlQuery,
  change: 'Set V4L2_CTRL_FLAG_MODIFY_LAYOUT on the flip.',
  judge: (seen) =>
    given(seen.flips, (tried) => {
      if (tried.length === 0) return notChecked('It has no flip that can be set.');
      const changing = tried.filter(({ codes }) => codes);
      const silent = changing.filter(({ control }) => !control.flags.includes('modify-layout'));
      if (silent.length === 0)
        return pass(
          changing.length > 0
            ? 'Each one that does has the flag.'
            : 'No flip changes the bus code.',
        );
      return fail(
        `The flag is missing on ${inWords(silent.map(({ control }) => control.name))}.`,
        silent.map(({ control, codes }) => `${control.name} turns ${codes!.join(' into ')}.`),
      );
    }),
};
