// Counts the trials that a search for a cause takes, on simulated chips with seeded hidden causes.
import {
  covers,
  differingRegisters,
  hideCause,
  searchWith,
  seeded,
} from '@shared/analysis/bisect/testing/hidden-causes';
import { median, type Figure } from './figure';

const REGISTERS = 200;
/** The unit tests use the seeds up to 40. */
const FIRST_SEED = 1000;
const SEARCHES = 201;

interface Case {
  work: string;
  causes: number;
  /** The share of verdicts that are wrong. If set, trials are repeated. */
  wrong?: number;
  goal?: number;
}

const CASES: Case[] = [
  { work: `Trials to find one bit among ${REGISTERS} differing registers`, causes: 1, goal: 18 },
  { work: 'The same for a pair of bits', causes: 2, goal: 45 },
  { work: 'One bit, with a judge that is wrong one time in five', causes: 1, wrong: 0.2 },
];

function measure({ work, causes, wrong = 0, goal }: Case): Figure {
  const searches = Array.from({ length: SEARCHES }, (_, index) => {
    const random = seeded(FIRST_SEED + index);
    const candidates = differingRegisters(random, REGISTERS);
    const cause = hideCause(random, candidates, causes);
    const found = searchWith(
      candidates,
      (fixed) => (covers(fixed, cause) !== random() < wrong ? 'good' : 'bad'),
      wrong > 0,
    );
    return {
      trials: found.trials.length,
      isNamed: !!found.cause,
      isRight: found.cause?.join() === cause.join(),
    };
  });
  const trials = searches.map((each) => each.trials);
  const right = searches.filter(({ isRight }) => isRight).length;
  const misnamed = searches.filter(({ isNamed, isRight }) => isNamed && !isRight).length;
  return {
    work,
    measured: `median ${median(trials)}, at most ${Math.max(...trials)}`,
    reference: `one register at a time: ${REGISTERS}`,
    result: `${right} of ${SEARCHES} exact, ${misnamed} wrong`,
    ...(goal && { goal: String(goal), met: median(trials) <= goal }),
  };
}

export function measureBisect(): Figure[] {
  return CASES.map(measure);
}
