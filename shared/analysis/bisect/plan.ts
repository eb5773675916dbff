// Plans a search: reads the sides and the chip, and decides what the trials may write.
import { FailureError, refusal } from '../../base/failure';
import { MAX_CANDIDATES } from '../../base/limits';
import { compareBigints, hex } from '../../base/numbers';
import { count, grouped, printable } from '../../base/text';
import type { Span } from '../../model/address-ranges';
import { formatLocationOn } from '../../model/address-spelling';
import { refOfCandidate, type BisectPlan, type Candidate } from '../../model/bisect';
import { routeSignature, type Chip } from '../../model/chip';
import { isWrite, type ChipStep, type WriteStep } from '../../model/chip-step';
import { firstWord } from '../../model/find-chip';
import { fitSpans, followsSelector, isSelector } from '../../model/paging';
import { findReading } from '../../model/register-block';
import { addressesOf, placeValue } from '../../model/value-placement';
import { planApply, warningsOf } from '../apply/plan';
import { showsWrittenValues } from '../apply/restore';
import type { Side } from '../compare/diff';
import { usualSelectorIn } from '../compare/overwritten';
import { reachableSpans, type FileParty, type LiveReader } from '../compare/parties';
import { canPutBack, forbiddenBits, roleAt, sortDifferences, type Rules } from './candidates';
import { readSides, type BisectSubject, type Sides } from './sides';

export interface BisectRequest extends BisectSubject {
  names: BisectPlan['sides'];
  /** The registers that no trial may write. */
  skipped?: Span[];
}

const LONGEST_PAUSE_MS = 250;
const NOISY = 'it changes by itself';

function requireKnownPages(chip: Chip, { program = [], isSequence }: Side): void {
  const selector = isSequence && !chip.paging ? usualSelectorIn(program) : undefined;
  if (selector === undefined) return;
  throw refusal(
    `The sequence seems to select pages with ${hex(selector)}, but the chip's pages are not known, so its registers could not be put back`,
    'Give the page register.',
    'givePageRegister',
    hex(selector),
  );
}

function requireAnswer({ held }: Sides): void {
  const failure = held.problems.find(({ skipped }) => !skipped) ?? held.problems[0];
  if (failure && !held.outcomes.includes(0)) throw new FailureError(failure);
}

/** Returns a write without what no trial may write, which can be all of it. */
function allowedPartOf(rules: Rules, step: WriteStep): WriteStep | [] {
  const { parts, partSize } = placeValue(rules.chip, step);
  if (isSelector(rules.chip.paging, step.address)) return [];
  if (parts.some(({ address }) => roleAt(rules, address)?.isNeverWritten)) return [];
  const forbidden = parts.reduce(
    (mask, { address, shift }) => mask | (forbiddenBits(rules, address) << shift),
    0n,
  );
  if (forbidden === 0n) return step;
  const mask = BigInt.asUintN(
    8 * (parts.length * partSize || (step.seenSize ?? 1)),
    (step.mask ?? -1n) & ~forbidden,
  );
  return mask === 0n ? [] : { ...step, mask, value: step.value & mask };
}

/** A trace's pauses may be delays that the chip needs, or minutes in which nothing happened. */
function withShortPauses(party: FileParty): FileParty {
  if (!('list' in party)) return party;
  const steps = party.list.steps.map((step) =>
    step.kind === 'value' && step.pauseMs
      ? { ...step, pauseMs: Math.min(step.pauseMs, LONGEST_PAUSE_MS) }
      : step,
  );
  return { ...party, list: { ...party.list, steps } };
}

/**
 * Returns the steps of a sequence that every trial replays. Its page selects are dropped: each
 * step's address has its page, which the engine selects and then restores.
 */
function replayedSteps(rules: Rules, party: FileParty): ChipStep[] {
  const { chip, map } = rules;
  const planned = planApply(chip, map, withShortPauses(party), { keepPauses: true });
  const steps = planned.steps.flatMap((step) =>
    isWrite(step) ? allowedPartOf(rules, step) : step,
  );
  const pageless = steps
    .filter(isWrite)
    .find(({ address }) => followsSelector(chip.paging, address));
  if (!pageless) return steps;
  throw refusal(
    `The sequence writes ${formatLocationOn(chip, pageless.address)} on no known page, so that register could not be put back`,
    'Add a write to the page selector before it.',
  );
}

/** Warns of a sequence's writes that no trial can take back, since their registers cannot be read. */
function lastingWrites(rules: Rules, { held }: Sides, sequence: ChipStep[]): string[] {
  const { chip } = rules;
  const written = new Set(sequence.filter(isWrite).flatMap((step) => addressesOf(chip, step)));
  const lasting = [...written].filter(
    (address) => !canPutBack(rules, address) || findReading(held, address)?.problem,
  );
  if (lasting.length === 0) return [];
  const first = formatLocationOn(chip, lasting[0]!);
  return [
    `The sequence writes ${count(lasting.length, 'register')} that cannot be put back, such as ${first}`,
  ];
}

/** Sorts candidates by the good side's last write to each, since the order may be part of the cure. */
function inWrittenOrder(chip: Chip, candidates: Candidate[], { program = [] }: Side): Candidate[] {
  const lastWrites = new Map(
    program.flatMap((step, index) => (step.kind === 'value' ? [[step.address, index]] : [])),
  );
  const positionOf = (candidate: Candidate): number =>
    Math.max(...addressesOf(chip, refOfCandidate(candidate)).map((at) => lastWrites.get(at) ?? -1));
  return candidates
    .map((candidate) => ({ candidate, position: positionOf(candidate) }))
    .sort((a, b) => a.position - b.position)
    .map(({ candidate }) => candidate);
}

/** Returns the candidates whose registers change by themselves, as under automatic exposure. */
async function noisyAmong(
  chip: Chip,
  candidates: Candidate[],
  { findNoise }: Required<LiveReader>,
): Promise<Candidate[]> {
  if (candidates.length === 0) return [];
  const registersOf = (each: Candidate): bigint[] => addressesOf(chip, refOfCandidate(each));
  const spans = reachableSpans(chip, candidates.flatMap(registersOf).sort(compareBigints));
  const noise = await findNoise(chip, spans);
  return candidates.filter((each) => registersOf(each).some((address) => noise.has(address)));
}

/** Returns the warnings that need no read, such as that a file is for another chip. */
export function fileWarnings({ chip, good, bad }: BisectSubject): string[] {
  return [good, bad].flatMap((party) => ('chip' in party ? [] : warningsOf(chip, party)));
}

/** Makes the plan of a search. It reads the chip, and writes nothing. */
export async function planBisect(
  request: BisectRequest,
  live: Required<LiveReader>,
): Promise<BisectPlan> {
  const { chip, map, good, names } = request;
  if (!chip.writable || !showsWrittenValues(chip))
    throw refusal(
      `Trials need a chip that can be written and read back, and ${printable(chip.name)} cannot`,
    );
  const sides = await readSides(request, live.read);
  requireAnswer(sides);
  for (const side of [sides.good, sides.bad]) requireKnownPages(chip, side);
  const skipped = fitSpans(chip.paging, request.skipped ?? []);
  const rules = { chip, map, skipped, ...sides.repeated };
  const { candidates, leftOut } = sortDifferences(rules, sides);
  if (candidates.length > MAX_CANDIDATES)
    throw refusal(
      `${grouped(candidates.length)} values differ, and a search takes at most ${grouped(MAX_CANDIDATES)}`,
      'Leave out some address ranges.',
    );
  const sequence = sides.good.isSequence ? replayedSteps(rules, good as FileParty) : undefined;
  const noisy = await noisyAmong(chip, candidates, live);
  return {
    chip: { name: chip.name, addressing: routeSignature(chip) },
    sides: names,
    candidates: inWrittenOrder(
      chip,
      candidates.filter((each) => !noisy.includes(each)),
      sides.good,
    ),
    leftOut: [...leftOut, ...noisy.map(({ address, name }) => ({ address, name, reason: NOISY }))],
    sequence,
    skipped,
    warnings: [
      ...fileWarnings(request),
      ...(sequence ? lastingWrites(rules, sides, sequence) : []),
    ],
  };
}

/** Throws unless a saved plan's addresses mean the same registers on this chip. */
export function requireSameChip(plan: BisectPlan, chip: Chip): void {
  // The first word leaves out the bus number, which may change when the board is rebooted.
  const isSameKind = firstWord(plan.chip.name) === firstWord(chip.name);
  if (isSameKind && plan.chip.addressing === routeSignature(chip)) return;
  throw refusal(
    isSameKind
      ? `${printable(chip.name)} is addressed in another way than when the search began`
      : `The search is of ${printable(plan.chip.name)}, and not of ${printable(chip.name)}`,
    'Begin a new search.',
  );
}
