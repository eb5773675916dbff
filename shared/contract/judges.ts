// The judges that decide by themselves whether a trial is good.
import { extractBits, fitsBits, widthOf } from '../base/bits';
import { FailureError, refusal } from '../base/failure';
import { hex } from '../base/numbers';
import { quote } from '../base/text';
import type { Trial } from '../model/bisect';
import type { Chip } from '../model/chip';
import { meaningfulField, meaningOf, parseFieldValue, parseValue } from '../model/map/lookup';
import type { RegisterMap } from '../model/map/map';
import type { Measuring } from '../model/picture/frame';
import { placeValue, sizeOf } from '../model/value-placement';
import type { EngineCalls, StreamFigures } from './engine';
import type { Caller } from './table';

export type Judgement = Omit<Trial, 'fixed'>;

interface JudgeContext {
  call: Caller<Pick<EngineCalls, 'measureStream' | 'readOnce'>>;
  job: string;
  /** False if the stream gave no frames while the trial settled. */
  hasFrames: boolean;
}

/** Judges the trial that stands in the chip. `back` takes back the verdict before it. */
export type Judge = (context: JudgeContext) => Promise<Judgement | 'back'>;

const NO_FRAMES: Judgement = { verdict: 'bad', seen: 'no frames' };
const CANNOT_TELL_STATUS = 125;

function judged(isGood: boolean, seen: string): Judgement {
  return { verdict: isGood ? 'good' : 'bad', seen };
}

/** Parses `LOW-HIGH`, where either end may be left open, into a test of a number. */
function parseRange<T extends number | bigint>(
  text: string,
  parse: (end: string) => T,
): (value: T) => boolean {
  const ends = /^([^-]*)-([^-]*)$/
    .exec(text)
    ?.slice(1)
    .map((end) => end.trim());
  if (!ends?.some(Boolean))
    throw refusal(
      `${quote(text)} is not a range`,
      'Write LOW-HIGH, as in 29-31. One end may be left out.',
    );
  const [low, high] = ends.map((end) => (end === '' ? undefined : parse(end)));
  if (low !== undefined && high !== undefined && low > high)
    throw refusal('The range runs backwards');
  return (value) => value >= (low ?? value) && value <= (high ?? value);
}

function parseDecimal(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw refusal(`${quote(text)} is not a decimal number`);
}

function ofStream(judge: (figures: StreamFigures) => Judgement, mean?: Measuring): Judge {
  return async ({ call, job, hasFrames }) => {
    const figures = hasFrames ? await call('measureStream', { job, mean }) : null;
    return figures ? judge(figures) : NO_FRAMES;
  };
}

/** A trial is good if whole frames arrive. */
export function framesJudge(): Judge {
  return ofStream(({ frames, damaged }) =>
    judged(
      damaged === 0,
      damaged === 0 ? 'frames arrive' : `${damaged} of ${frames} frames damaged`,
    ),
  );
}

export function rateJudge(range: string): Judge {
  const fits = parseRange(range, parseDecimal);
  return ofStream(({ fps }) =>
    fps === undefined
      ? { verdict: 'skip', seen: 'the frames have no timestamps' }
      : judged(fits(fps), `${fps.toFixed(2)} frames a second`),
  );
}

export function meanJudge(range: string, measuring: Measuring = {}): Judge {
  const fits = parseRange(range, parseDecimal);
  return ofStream(
    ({ mean }) =>
      mean === undefined
        ? judged(false, 'damaged frames')
        : judged(fits(mean), `mean ${mean.toFixed(1)}`),
    measuring,
  );
}

/** A trial is good if a register or field meets `condition`: `WHAT=VALUE` or `WHAT=LOW-HIGH`. */
export function registerJudge(chip: Chip, map: RegisterMap, condition: string): Judge {
  const [, what, wanted] = /^\s*([^=]+?)\s*==?\s*([^=]+?)\s*$/.exec(condition) ?? [];
  if (what === undefined || wanted === undefined)
    throw refusal(
      `${quote(condition)} is not a condition`,
      'Write it as in STATUS.LOCK=1 or 0x88[3:1]=7.',
    );
  const named = parseValue(map, what, chip.paging);
  const size = sizeOf(placeValue(chip, named.ref)) || 8;
  const width = named.ref.bits ? widthOf(named.ref.bits) : 8 * size;
  const field = meaningfulField(named);
  const range = wanted.includes('-') ? wanted : `${wanted}-${wanted}`;
  const fits = parseRange(range, (end) => {
    const value = parseFieldValue(field, end);
    if (fitsBits(value, width)) return value;
    throw refusal(`${named.label} has ${width} bits, so it is never ${hex(value)}`);
  });
  return async ({ call }) => {
    const { value, problem } = await call('readOnce', { chip: chip.key, ...named.ref });
    if (problem) return { verdict: 'skip', seen: problem.cause };
    const own = extractBits(value, named.ref.bits);
    return judged(fits(own), `${named.label} is ${meaningOf(field, own) ?? hex(own)}`);
  };
}

/** Judges by a command's exit status, as `git bisect run` does. `run` returns that status. */
export function commandJudge(run: () => Promise<number>): Judge {
  return async () => {
    const status = await run();
    const seen = `exit status ${status}`;
    if (status === CANNOT_TELL_STATUS) return { verdict: 'skip', seen };
    if (status < CANNOT_TELL_STATUS) return judged(status === 0, seen);
    throw new FailureError({
      cause: `The command ended with status ${status}, which is no verdict`,
      cure: 'It must exit with 0 for good, 1 to 124 for bad, and 125 if it cannot tell.',
    });
  };
}
