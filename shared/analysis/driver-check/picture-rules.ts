// The rules on the picture. The scene is unknown, so a rule fails only where the frames themselves
// show that the scene cannot be the cause. Levels are shares of full scale.
import type {
  Brightness,
  ColourMeans,
  Finding,
  FlippedColours,
  Response,
} from '../../model/driver-check';
import { fail, given, inWords, notChecked, pass, SOURCES, withExample, type Rule } from './rule';

/** Two measurements of a steady scene differ by less than this. */
const NOISE = 0.02;
/** A change of this much is the control's doing. */
const CLEAR_CHANGE = 0.05;
/** No sensor's black level is this high, so a picture above it has light in it. */
const LIT = 0.15;
/** The level at which gain and colours are measured, with room to rise. */
const WANTED_LEVEL = 0.25;

type Point = Response['points'][number];

function levelOf({ levels: [first, second] }: Point): number {
  return (first + second) / 2;
}

function percent(level: number): string {
  return `${(100 * level).toFixed(1)}%`;
}

function spreadOf({ points }: Response): number {
  return Math.max(...points.map(levelOf)) - Math.min(...points.map(levelOf));
}

function isSteady({ points }: Response): boolean {
  return points.every(({ levels: [first, second] }) => Math.abs(first - second) <= NOISE);
}

function nearestWantedLevel(points: Point[]): bigint {
  const distance = (point: Point): number => Math.abs(levelOf(point) - WANTED_LEVEL);
  return points.reduce((best, point) => (distance(point) < distance(best) ? point : best)).value;
}

export function exposureForColours({ points }: Response): bigint {
  return nearestWantedLevel(points);
}

/** If possible, this is an exposure at which the picture is known to have room to get brighter. */
export function exposureForGain({ points }: Response): bigint {
  const brightest = Math.max(...points.map(levelOf));
  const withRoom = points.filter((point) => brightest - levelOf(point) >= NOISE);
  return nearestWantedLevel(withRoom.length > 0 ? withRoom : points);
}

function describeResponse({ name, points }: Response): string {
  return `The mean is ${inWords(points.map((point) => `${percent(levelOf(point))} at ${name}=${point.value}`))}.`;
}

/** `isSceneFit` says whether the other control has shown that this one had light to work on, and room to rise. */
function judgeResponse(
  response: Response | undefined,
  other: Response | undefined,
  isSceneFit: boolean,
): Finding {
  if (!response) return notChecked('It has no such control that can be set during a stream.');
  const evidence = [describeResponse(response)];
  if (!isSteady(response))
    return notChecked(
      'The scene changed or flickered. Light it steadily, and keep the camera still.',
    );
  const levels = response.points.map(levelOf);
  if (levels.some((level, at) => Math.max(...levels.slice(0, at)) - level >= CLEAR_CHANGE))
    return fail(`The picture gets darker as ${response.name} rises.`, evidence);
  if (levels.at(-1)! - levels[0]! >= CLEAR_CHANGE)
    return pass(
      `It rises from ${percent(levels[0]!)} to ${percent(levels.at(-1)!)} of full scale.`,
    );
  return other && isSteady(other) && isSceneFit && spreadOf(response) < NOISE / 4
    ? fail(`${response.name} does not change the picture, although ${other.name} does.`, [
        ...evidence,
        describeResponse(other),
      ])
    : notChecked('The picture hardly changed. The scene may be too dark or too bright.', evidence);
}

function judgeExposure({ exposure, gain }: Brightness): Finding {
  const isFit = !!gain && levelOf(gain.points[0]!) >= LIT && spreadOf(gain) >= CLEAR_CHANGE;
  return judgeResponse(exposure, gain, isFit);
}

function judgeGain({ exposure, gain }: Brightness): Finding {
  const levels = exposure?.points.map(levelOf) ?? [];
  const level = gain ? levelOf(gain.points[0]!) : NaN;
  const isFit = level - Math.min(...levels) >= CLEAR_CHANGE && Math.max(...levels) - level >= NOISE;
  return judgeResponse(gain, exposure, isFit);
}

export const exposureBrightens: Rule = {
  id: 'exposure-brightens',
  question: 'Does brightness rise with exposure?',
  source: SOURCES.libcamera,
  change:
    "Check the exposure register's address, byte order and direction. Some sensors count it back from the frame's end.",
  judge: ({ brightness }) => given(brightness, judgeExposure),
};

export const gainBrightens: Rule = {
  id: 'gain-brightens',
  question: 'Does brightness rise with gain?',
  source: SOURCES.imageSource,
  change: "Check the gain register's address, byte order and encoding.",
  judge: ({ brightness }) => given(brightness, judgeGain),
};

function describeColours({ code, red, green, blue }: ColourMeans): string {
  return `as ${code}, red is ${percent(red)}, green ${percent(green)} and blue ${percent(blue)}.`;
}

function judgeColours({ unflipped, flips }: FlippedColours): Finding {
  const { red, green, blue } = unflipped;
  const contrast = Math.abs(red - blue);
  const before = `Before the flips, ${describeColours(unflipped)}`;
  if (contrast < NOISE)
    return notChecked(
      'Red and blue are too alike in this scene. Point the camera at something red or blue.',
      [before],
    );
  const shows = (flip: ColourMeans, asRed: number, asBlue: number): boolean =>
    Math.max(Math.abs(flip.red - asRed), Math.abs(flip.blue - asBlue)) < contrast / 4;
  // A wrong order swaps red and blue, or takes the two greens for them.
  const wrong = flips.filter((flip) => shows(flip, blue, red) || shows(flip, green, green));
  const evidence = [
    before,
    ...flips.map((flip) => `With ${flip.name}=${flip.value}, ${describeColours(flip)}`),
  ];
  if (wrong.length > 0)
    return fail(
      `The Bayer order is wrong after ${inWords(wrong.map(({ name }) => name))}.`,
      evidence,
    );
  return flips.every((flip) => shows(flip, red, blue))
    ? pass(`Red and blue keep their means after ${inWords(flips.map(({ name }) => name))}.`)
    : notChecked(
        'The scene changed between the flips. Light it steadily, and keep the camera still.',
        evidence,
      );
}

export const bayerOrder: Rule = {
  id: 'bayer-order',
  question: 'Is the Bayer order right after each flip?',
  source: withExample(SOURCES.busCodes),
  change:
    'Report the bus code that the flip gives, or move the crop by one pixel so that the order stays.',
  judge: ({ colours }) => given(colours, judgeColours),
};
