// Words a search's plan, trials and result, for the window and the command line alike.
import { maskOf, setBitsOf } from '../../base/bits';
import { hex } from '../../base/numbers';
import { count, grouped } from '../../base/text';
import {
  refOfCandidate,
  type BisectLog,
  type BisectPlan,
  type BitSet,
  type Candidate,
  type Trial,
  type Verdict,
} from '../../model/bisect';
import { formatLocation } from '../../model/location';
import { fieldText } from '../../model/map/decode';
import { shortName } from '../../model/map/lookup';
import type { Field, MapRegister, RegisterMap } from '../../model/map/map';
import type { ValueStep } from '../../model/sequence-step';
import { markdownRow } from '../compare/report';
import { expectedTrials, masksOf, problemOf } from './bit-sets';
import { ODDS } from './repeats';
import type { Outcome } from './search';

/** A candidate that is part of the cause. `mask` has the bits of it that matter. */
export interface Culprit extends Candidate {
  mask: bigint;
  register?: MapRegister;
  fields: Field[];
}

const LATCH_ADVICE =
  'If the chip keeps a state until it is reset, restart the stream in each trial.';

const NO_CAUSE: Record<Exclude<Outcome['kind'], 'found'>, string> = {
  notCured: `The cause is not in these registers: all the differences together do not cure it. Check that the sides are not swapped. Then look at what was left out, and at controls, formats and wiring. ${LATCH_ADVICE}`,
  notBroken: `The bad side's values were judged good, so there is no fault to search for. Check that the sides are not swapped, and that the judge sees the fault. ${LATCH_ADVICE}`,
  undecided: 'The judge could not tell whether one of the two sides is good or bad.',
  unsteady: `No cause is named, since the last trial contradicts an earlier one. Take back the trials from a wrong answer on, or from when the board hung. If the fault comes and goes, repeat trials. ${LATCH_ADVICE}`,
};

export const VERDICT_WORDS: Record<Verdict, string> = {
  good: 'good',
  bad: 'bad',
  skip: 'cannot tell',
};

export const CAUSE_HEADINGS = ['Address', 'Name', 'Bits', 'Good', 'Bad', 'Cure'];

export function culpritsOf(plan: BisectPlan, map: RegisterMap, cure: BitSet): Culprit[] {
  const masks = masksOf(plan.candidates, cure);
  return plan.candidates.flatMap((candidate, index) => {
    const mask = masks[index]!;
    if (mask === 0n) return [];
    const register = map.registers.find(
      ({ name, address, size }) =>
        address === candidate.address &&
        shortName(name) === candidate.name &&
        size <= (candidate.size || size),
    );
    const fields = register?.fields.filter((field) => maskOf(field) & mask) ?? [];
    return { ...candidate, mask, register, fields };
  });
}

function nameBits(mask: bigint): string {
  const bits = setBitsOf(mask).reverse();
  return `${bits.length === 1 ? 'bit' : 'bits'} ${bits.join(', ')}`;
}

/** Returns a culprit's cells under `CAUSE_HEADINGS`. */
export function culpritRow(culprit: Culprit, addressBytes?: number): string[] {
  const { address, name = '', size, bad, mask, fields } = culprit;
  const cured = bad ^ mask;
  const ofFields = fields.map(
    (field) => `${field.name}: ${fieldText(field, bad)} → ${fieldText(field, cured)}`,
  );
  return [
    formatLocation(address, addressBytes),
    name,
    nameBits(mask),
    ...Object.values(sidesOf(culprit)),
    [`${hex(bad, size)} → ${hex(cured, size)}`, ...ofFields].join(', '),
  ];
}

/** Returns the writes that cure the bad side, as whole values, for a table in a driver. */
export function cureSteps(culprits: readonly Culprit[]): ValueStep[] {
  return culprits.map((culprit) => ({
    kind: 'value',
    address: culprit.address,
    value: culprit.bad ^ culprit.mask,
    size: culprit.size || undefined,
    spread: refOfCandidate(culprit).byteOrder,
  }));
}

function passesOf(trials: readonly Trial[], fixed: BitSet): string {
  const own = trials.filter((each) => each.fixed === fixed && each.verdict !== 'skip');
  return `${own.filter(({ verdict }) => verdict === 'good').length} of ${own.length}`;
}

function describeNoCause(
  { trials, sequence, leftOut }: BisectLog,
  kind: keyof typeof NO_CAUSE,
): string {
  const overwritten = trials.filter((each) => each.overwritten).length;
  if (overwritten > 0)
    return `Nothing is proved, since the values of ${count(overwritten, 'trial')} were overwritten before the verdict. A driver does that when a stream starts, so the judge must not start one. Leave out what automatic exposure writes.`;
  const hidesFault = kind === 'notBroken' && sequence && leftOut.length > 0;
  return (
    NO_CAUSE[kind] +
    (hidesFault ? ' The replay also writes what was left out, which may be the cure.' : '')
  );
}

/** Says what the judge observed in a trial, if anything. */
export function describeSeen({ seen, overwritten }: Trial): string {
  return [seen, overwritten && `${count(overwritten, 'value')} overwritten meanwhile`]
    .filter(Boolean)
    .join('; ');
}

/** Formats a candidate's values as the two sides give them. */
export function sidesOf(candidate: Candidate): { good: string; bad: string } {
  const { good, bad } = candidate.given ?? candidate;
  return { good: hex(good, candidate.size), bad: hex(bad, candidate.size) };
}

/** Says in whole sentences what the search found, and how sure that is. */
export function describeOutcome(log: BisectLog, outcome: Outcome): string {
  const { trials, candidates, repeats } = log;
  if (candidates.length === 0)
    return 'There is nothing to try: no register that may be written differs.';
  if (outcome.kind !== 'found') return describeNoCause(log, outcome.kind);
  const bits = masksOf(candidates, outcome.cure).flatMap(setBitsOf).length;
  const hasSkips = trials.some(({ verdict }) => verdict === 'skip');
  return [
    `The cause is ${count(bits, 'bit')}, found in ${count(trials.length, 'trial')}.`,
    `Good trials: ${passesOf(trials, outcome.cure)} with the cure alone, and ${passesOf(trials, 0n)} without it.`,
    repeats && `Each step was repeated until the odds were ${ODDS} to 1.`,
    hasSkips && bits > 1 && 'Some trials could not be judged, so fewer bits may do.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function causeAsMarkdown(log: BisectLog, summary: string, rows: string[][]): string {
  const { chip, sides } = log;
  const headings = CAUSE_HEADINGS.map(
    (heading) =>
      ({ Good: `Good: ${sides.good}`, Bad: `Bad: ${sides.bad}`, Address: chip.name })[heading] ??
      heading,
  );
  const table = [
    markdownRow(headings),
    `|${'---|'.repeat(headings.length)}`,
    ...rows.map(markdownRow),
  ];
  return `${table.join('\n')}\n\n${summary}\n`;
}

/** Says how many candidates there are, what a trial writes, and how many trials to expect. */
export function describePlan(plan: BisectLog): string {
  const { candidates, leftOut, sequence } = plan;
  const amounts = `${count(candidates.length, 'candidate')}, ${grouped(leftOut.length)} left out.`;
  if (candidates.length === 0) return amounts;
  const trials = expectedTrials(problemOf(plan));
  const writes = sequence
    ? `replays the good side's ${count(sequence.length, 'step')}, mixing in bad values`
    : "writes a mix of the two sides' values";
  return `${amounts} One bit takes about ${trials} trials. Each ${writes}, and is then undone.`;
}

/** Says what a trial sets, such as "20 values from the good side". */
export function describeTrial(
  { candidates }: BisectPlan,
  fixed: BitSet,
  addressBytes?: number,
): string {
  const masks = masksOf(candidates, fixed);
  const touched = candidates.flatMap((each, index) =>
    masks[index] ? { ...each, mask: masks[index] } : [],
  );
  const [first] = touched;
  if (!first) return 'the bad side';
  const areWhole = touched.every(({ good, bad, mask }) => mask === (good ^ bad));
  if (areWhole && touched.length === candidates.length) return 'the good side';
  const isOne = touched.length === 1;
  const values = isOne
    ? (first.name ?? formatLocation(first.address, addressBytes))
    : count(touched.length, 'value');
  const bits = isOne
    ? nameBits(first.mask)
    : count(touched.flatMap(({ mask }) => setBitsOf(mask)).length, 'bit');
  return `${areWhole ? '' : `${bits} of `}${values} from the good side`;
}
