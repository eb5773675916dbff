// Turns the verdicts of single trials into decisions. For a fault that comes and goes, that takes
// Wald's sequential probability ratio test.
import type { BitSet, Verdict } from '../../model/bisect';

export type Stage = 'ends' | 'values' | 'bits' | 'proof';

/** A trial that the search needs a verdict on. */
export interface Question {
  fixed: BitSet;
  stage: Stage;
}

/** A part of the search. It yields questions, and is resumed with their verdicts. */
export type Asking<Result> = Generator<Question, Result, Verdict>;

export type Decide = (question: Question) => Asking<Verdict>;

/** Why the two ends do not allow a search. */
export type EndsFault = 'notCured' | 'notBroken' | 'undecided';

/** A repeated trial is decided once the odds for one verdict are this many to 1. */
export const ODDS = 100;
const MOST_SKIPS = 3;
const MOST_REPEATS = 60;
const FEWEST_OF_EACH_END = 8;
const MOST_OF_EACH_END = 40;
/** How many standard errors must separate the ends' shares of good verdicts. */
const SEPARATION = 3;

/** Asks again after a `skip`, a few times. */
function* insist(question: Question): Asking<Verdict> {
  let verdict: Verdict = 'skip';
  for (let asked = 0; asked < MOST_SKIPS && verdict === 'skip'; asked++) verdict = yield question;
  return verdict;
}

/** Decides by one trial. A skipped mix of values is passed over, but an end must be judged. */
function* decideOnce(question: Question): Asking<Verdict> {
  return question.stage === 'proof' ? yield* insist(question) : yield question;
}

/** Proves both ends with one trial each. The good end is first, so that a lasting cure shows. */
export function* proveEndsOnce(all: BitSet): Asking<Decide | EndsFault> {
  const good = yield* insist({ fixed: all, stage: 'ends' });
  if (good !== 'good') return good === 'bad' ? 'notCured' : 'undecided';
  const bad = yield* insist({ fixed: 0n, stage: 'ends' });
  if (bad !== 'bad') return bad === 'good' ? 'notBroken' : 'undecided';
  return decideOnce;
}

/** `working` and `broken` are the chances that a chip in that state is judged good. */
function decideByOdds(working: number, broken: number): Decide {
  const weights = {
    good: Math.log(working / broken),
    bad: Math.log((1 - working) / (1 - broken)),
  };
  return function* (question) {
    let evidence = 0;
    for (let asked = 0; asked < MOST_REPEATS; asked++) {
      const verdict = yield* insist(question);
      if (verdict === 'skip') break;
      evidence += weights[verdict];
      if (Math.abs(evidence) >= Math.log(ODDS)) return evidence > 0 ? 'good' : 'bad';
    }
    return 'skip';
  };
}

/**
 * Tries both ends in turn until one is clearly judged good more often. Their two shares of good
 * verdicts then say how much each later verdict weighs.
 */
export function* proveEndsRepeatedly(all: BitSet): Asking<Decide | EndsFault> {
  const ends = [all, 0n].map((fixed) => ({ fixed, passes: 0 }));
  const [good, bad] = [ends[0]!, ends[1]!];
  for (let rounds = 1; rounds <= MOST_OF_EACH_END; rounds++) {
    for (const end of ends) {
      const verdict = yield* insist({ fixed: end.fixed, stage: 'ends' });
      if (verdict === 'skip') return 'undecided';
      if (verdict === 'good') end.passes++;
    }
    const pooled = (good.passes + bad.passes) / (2 * rounds);
    const error = Math.sqrt((2 * pooled * (1 - pooled)) / rounds);
    const areApart = (good.passes - bad.passes) / rounds > SEPARATION * error;
    // One good and one bad verdict are added to each end's count (Laplace's rule of succession).
    // Otherwise an end that never failed would have a chance of 1, and one verdict would decide.
    const chanceOf = ({ passes }: typeof good): number => (passes + 1) / (rounds + 2);
    if (areApart && rounds >= FEWEST_OF_EACH_END)
      return decideByOdds(chanceOf(good), chanceOf(bad));
  }
  return good.passes * 2 < MOST_OF_EACH_END ? 'notCured' : 'notBroken';
}
