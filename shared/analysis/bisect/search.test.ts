import { describe, expect, test } from 'vitest';
import { problemOf } from './bit-sets';
import { nextStep } from './search';
import { covers, differingRegisters, hideCause, searchWith, seeded } from './testing/hidden-causes';

const seeds = (length) => Array.from({ length }, (_, index) => index + 1);
const verdictOf = (isGood) => (isGood ? 'good' : 'bad');

function hidden(seed, causes, registers = 40) {
  const random = seeded(seed);
  const candidates = differingRegisters(random, registers);
  return { random, candidates, cause: hideCause(random, candidates, causes) };
}

test.each([
  ['one bit', 1],
  ['a pair', 2],
  ['a triple', 3],
])('%s is found exactly, and proved at both ends', (_name, causes) => {
  for (const seed of seeds(30)) {
    const { candidates, cause } = hidden(seed, causes);
    const found = searchWith(candidates, (fixed) => verdictOf(covers(fixed, cause)));
    expect(found.cause).toEqual(cause);
    const [all] = found.trials.map(({ fixed }) => fixed);
    expect([...found.trials.slice(0, 2), ...found.trials.slice(-3)]).toEqual([
      { fixed: all, verdict: 'good' },
      { fixed: 0n, verdict: 'bad' },
      { fixed: all, verdict: 'good' },
      { fixed: 0n, verdict: 'bad' },
      { fixed: found.outcome.cure, verdict: 'good' },
    ]);
  }
});

test('two writes that cure only in the order of the good side are found', () => {
  for (const seed of seeds(20)) {
    const { candidates, cause } = hidden(seed, 2);
    const [arms, fires] = cause.flatMap((mask, index) => (mask ? index : []));
    function judge(fixed) {
      let [isArmed, works] = [false, false];
      for (const [index, mask] of fixed.entries()) {
        if (index === arms && mask & cause[arms]) isArmed = true;
        if (index === fires && mask & cause[fires]) works = isArmed;
      }
      return verdictOf(works);
    }
    expect(searchWith(candidates, judge).cause).toEqual(cause);
  }
});

test('with no cause among the differences, one trial says so', () => {
  const { outcome, trials } = searchWith(hidden(1, 1).candidates, () => 'bad');
  expect([outcome, trials.length]).toEqual([{ kind: 'notCured' }, 1]);
  expect(searchWith([], () => 'good')).toMatchObject({ outcome: { kind: 'notCured' }, trials: [] });
});

describe('a chip that latches', () => {
  test('a cure that lasts is noticed at the second trial, and names no cause', () => {
    const { candidates, cause } = hidden(1, 1);
    let isCured = false;
    const { outcome, trials } = searchWith(candidates, (fixed) =>
      verdictOf((isCured ||= covers(fixed, cause))),
    );
    expect([outcome, trials.length]).toEqual([{ kind: 'notBroken' }, 2]);
  });

  test('a fault that lasts is soon noticed, whenever it sets in', () => {
    for (const seed of seeds(10)) {
      const { candidates, cause } = hidden(seed, 1);
      let made = 0;
      const judge = (fixed) => verdictOf(made++ <= seed && covers(fixed, cause));
      expect(searchWith(candidates, judge).outcome).toEqual({ kind: 'unsteady' });
      expect(made).toBeLessThanOrEqual(seed + 10);
    }
  });
});

test('registers that fail in a new way when they are mixed are not blamed', () => {
  for (const seed of seeds(40)) {
    const { candidates, cause, random } = hidden(seed, 1);
    const first = Math.floor(random() * 34);
    const group = [0, 1, 2, 3, 4, 5].map((at) => first + at).filter((index) => !cause[index]);
    const isMixed = (fixed) => new Set(group.map((index) => fixed[index] === 0n)).size > 1;
    const judge = (fixed) => (isMixed(fixed) ? 'skip' : verdictOf(covers(fixed, cause)));
    expect(searchWith(candidates, judge).cause).toEqual(cause);
  }
});

test("a PLL's registers are not mixed while the cause lies elsewhere", () => {
  const { candidates } = hidden(1, 1);
  const pll = [18, 19, 20, 21];
  for (const index of pll) candidates[index].name = `PLL_${index}`;
  const tried = [];
  searchWith(candidates, (fixed) => {
    tried.push(pll.filter((index) => fixed[index]).length);
    return verdictOf(fixed[17] !== 0n);
  });
  expect(new Set(tried)).toEqual(new Set([0, 4]));
});

describe('a fault that comes and goes', () => {
  const judges = {
    'a judge that is wrong one time in five': (works, random) => works !== random() < 0.2,
    'a broken chip that works half the time': (works, random) => works || random() < 0.5,
  };

  test.each(Object.entries(judges))('%s leads to the cause', (_name, passes) => {
    const right = seeds(25).filter((seed) => {
      const { candidates, cause, random } = hidden(seed, 1, 16);
      const found = searchWith(
        candidates,
        (fixed) => verdictOf(passes(covers(fixed, cause), random)),
        true,
      );
      if (found.cause) expect(covers(found.cause, cause)).toBe(true);
      return found.cause?.join() === cause.join();
    });
    expect(right.length).toBeGreaterThanOrEqual(24);
  });

  test('with no cause, a judge that errs finds none', () => {
    for (const seed of seeds(25)) {
      const { candidates, random } = hidden(seed, 1, 16);
      expect(searchWith(candidates, () => verdictOf(random() < 0.2), true).cause).toBeUndefined();
    }
  });
});

test('one wrong answer never gives a cure that does not work', () => {
  const { candidates, cause } = hidden(3, 1);
  for (const wrongAt of seeds(16)) {
    let made = 0;
    const found = searchWith(candidates, (fixed) =>
      verdictOf(covers(fixed, cause) !== (++made === wrongAt)),
    );
    expect(found.cause === undefined || covers(found.cause, cause)).toBe(true);
  }
});

test('a search goes on from any number of its trials, and an end that cannot be judged stops it', () => {
  const { candidates, cause } = hidden(2, 2);
  const { trials } = searchWith(candidates, (fixed) => verdictOf(covers(fixed, cause)));
  const problem = problemOf({ candidates, repeats: false });
  trials.forEach(({ fixed }, made) =>
    expect(nextStep(problem, trials.slice(0, made)).fixed).toBe(fixed),
  );
  expect(searchWith(candidates, () => 'skip')).toMatchObject({
    outcome: { kind: 'undecided' },
    trials: { length: 3 },
  });
});
