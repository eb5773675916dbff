// Delta debugging (Zeller and Hildebrandt, 2002): finds a minimal set of differences that cures a
// fault. It knows only sets and verdicts, and keeps no state but the list of trials.
import type { BitSet, Trial, Verdict } from '../../model/bisect';
import {
  proveEndsOnce,
  proveEndsRepeatedly,
  type Asking,
  type Decide,
  type EndsFault,
  type Question,
} from './repeats';

export interface Problem {
  /**
   * Ever finer partitions of the differing bits, in the order in which they are written. The cause
   * is narrowed down to the units of each in turn. The last has the single bits.
   */
  levels: BitSet[][];
  /** The fault comes and goes, so trials are repeated. */
  repeats: boolean;
}

/** With `unsteady`, a set was tried again, and was judged differently than before. */
export type Outcome = { kind: 'found'; cure: BitSet } | { kind: EndsFault | 'unsteady' };

type Cures = (units: BitSet[]) => Asking<boolean>;

/** With repeats, a contradiction is likely bad luck, so the search is made this many times. */
const MOST_ROUNDS = 3;
const FAILURES_BEFORE_CHECK = 8;

function union(units: readonly BitSet[]): BitSet {
  return units.reduce((all, unit) => all | unit, 0n);
}

/**
 * Finds the last unit that is needed by halving, keeps it, and goes on among the earlier ones until
 * the kept units cure alone. Each needed unit costs about log2(n) trials.
 */
function* neededUnits(units: BitSet[], cures: Cures): Asking<BitSet[]> {
  const kept: BitSet[] = [];
  for (let rest = units; rest.length > 0 && !(yield* cures(kept));) {
    let [tooFew, enough] = [0, rest.length];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if (yield* cures([...rest.slice(0, middle), ...kept])) enough = middle;
      else tooFew = middle;
    }
    kept.unshift(rest[enough - 1]!);
    rest = rest.slice(0, enough - 1);
  }
  return kept;
}

/**
 * Zeller's ddmin: tries parts and their complements, until no single unit can be dropped. Halving
 * keeps innocent units when a mix of good and bad values fails in a new way, and this drops them.
 */
function* minimal(units: BitSet[], cures: Cures, partCount = 2): Asking<BitSet[]> {
  if (units.length < 2) return units;
  const count = Math.min(partCount, units.length);
  const startOf = (part: number): number => Math.floor((part * units.length) / count);
  const parts = Array.from({ length: count }, (_, at) => units.slice(startOf(at), startOf(at + 1)));
  for (const part of parts) if (yield* cures(part)) return yield* minimal(part, cures);
  for (const dropped of parts) {
    const rest = parts.filter((part) => part !== dropped).flat();
    if (yield* cures(rest)) return yield* minimal(rest, cures, Math.max(count - 1, 2));
  }
  return count < units.length ? yield* minimal(units, cures, 2 * count) : units;
}

/** Thrown when a set that has cured the fault no longer does. */
class Contradiction extends Error {}

/**
 * Returns a test of whether a set cures, which asks about each set once. After many failures in a
 * row it tries the last cure again: with a hung receiver or after a wrong answer, all else would fail
 * too, for hundreds of trials.
 */
function curesOnce(all: BitSet, decide: Decide): (question: Question) => Asking<boolean> {
  const known = new Map([
    [all, true],
    [0n, false],
  ]);
  let [lastCure, failures] = [all, 0];
  return function* (question) {
    const { fixed } = question;
    if (known.has(fixed)) return known.get(fixed)!;
    const cures = (yield* decide(question)) === 'good';
    known.set(fixed, cures);
    [lastCure, failures] = cures ? [fixed, 0] : [lastCure, failures + 1];
    const isDue = failures > 0 && failures % FAILURES_BEFORE_CHECK === 0;
    if (isDue && (yield* decide({ fixed: lastCure, stage: 'proof' })) !== 'good')
      throw new Contradiction();
    return cures;
  };
}

function* narrow(levels: BitSet[][], all: BitSet, decide: Decide): Asking<BitSet> {
  const curesSet = curesOnce(all, decide);
  let cure = all;
  let unitCount = 0;
  for (const level of levels) {
    const stage = level === levels.at(-1) ? 'bits' : 'values';
    const cures: Cures = (units) => curesSet({ fixed: union(units), stage });
    const units = level.filter((unit) => (unit & cure) !== 0n);
    // This level splits none of the units that are left.
    if (units.length === unitCount) continue;
    const needed = yield* minimal(yield* neededUnits(units, cures), cures);
    [cure, unitCount] = [union(needed), needed.length];
  }
  return cure;
}

/** Tries both ends again, and last the cure alone, so that it is seen to mend a broken chip. */
function* holds(all: BitSet, cure: BitSet, decide: Decide): Asking<boolean> {
  const proofs: [BitSet, Verdict][] = [
    [all, 'good'],
    [0n, 'bad'],
    [cure, 'good'],
  ];
  for (const [fixed, expected] of proofs)
    if ((yield* decide({ fixed, stage: 'proof' })) !== expected) return false;
  return true;
}

function* search({ levels, repeats }: Problem): Asking<Outcome> {
  const all = union(levels[0]!);
  if (all === 0n) return { kind: 'notCured' };
  const decide = yield* (repeats ? proveEndsRepeatedly : proveEndsOnce)(all);
  if (typeof decide === 'string') return { kind: decide };
  for (let round = 0; round < (repeats ? MOST_ROUNDS : 1); round++) {
    try {
      const cure = yield* narrow(levels, all, decide);
      if (yield* holds(all, cure, decide)) return { kind: 'found', cure };
    } catch (error) {
      if (!(error instanceof Contradiction)) throw error;
    }
  }
  return { kind: 'unsteady' };
}

/**
 * Returns the next trial to make, or the outcome if no more is needed. Verdicts are looked up by
 * what was tried, and not by position, so saved trials stay valid if the method changes.
 */
export function nextStep(problem: Problem, trials: readonly Trial[]): Question | Outcome {
  const unused = new Map<BitSet, Verdict[]>();
  for (const { fixed, verdict } of trials)
    unused.set(fixed, [...(unused.get(fixed) ?? []), verdict]);
  const asking = search(problem);
  let step = asking.next();
  while (!step.done) {
    const verdict = unused.get(step.value.fixed)?.shift();
    if (!verdict) break;
    step = asking.next(verdict);
  }
  return step.value;
}
