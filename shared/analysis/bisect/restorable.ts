// A replayed sequence or a restarted stream may change any register of a chip. This finds all those
// that can be put back afterwards.
import { FailureError } from '../../base/failure';
import { rangesWithMap } from '../../chips/map-ranges';
import { addressesIn, type Span } from '../../model/address-ranges';
import { refOfCandidate, type BisectPlan } from '../../model/bisect';
import type { Chip } from '../../model/chip';
import { isWrite, type ChipStep } from '../../model/chip-step';
import type { RegisterMap } from '../../model/map/map';
import { keepValuesWhole } from '../../model/map/whole-values';
import { whyNotTemporary } from '../../model/map/write-rules';
import { followsSelector } from '../../model/paging';
import { findReading, readings } from '../../model/register-block';
import type { Step, ValueStep } from '../../model/sequence-step';
import { addressesOf } from '../../model/value-placement';
import { reachableSpans, type LiveReader } from '../compare/parties';
import { roleAt } from './candidates';
import { readAddresses } from './sides';
import { unlockRegisters } from './special-registers';

export interface Restorable {
  spans: Span[];
  /** The values of those registers when the search began. */
  found: ValueStep[];
}

function asProgram(sequence: readonly ChipStep[]): Step[] {
  return sequence.map((step) =>
    isWrite(step)
      ? { kind: 'value', address: step.address, value: step.value }
      : { kind: 'delay', ms: step.delayMs },
  );
}

/** Reads the chip's default ranges and the plan's registers. Noisy ones count only if it writes them. */
export async function readRestorable(
  chip: Chip,
  map: RegisterMap,
  { sequence = [], candidates }: BisectPlan,
  { read, findNoise }: Required<LiveReader>,
): Promise<Restorable> {
  const refs = [...sequence.filter(isWrite), ...candidates.map(refOfCandidate)];
  const written = new Set(refs.flatMap((ref) => addressesOf(chip, ref)));
  const rules = { chip, map, skipped: [], unlocks: unlockRegisters(asProgram(sequence)) };
  const allowed = [...addressesIn(rangesWithMap(chip, map)), ...written].filter(
    (address) =>
      !roleAt(rules, address) &&
      !followsSelector(chip.paging, address) &&
      !whyNotTemporary(chip, map, { ref: { address } }),
  );
  const values = [...readings(await readAddresses(read, chip, allowed))].flatMap(
    ({ address, size, value }): ValueStep | [] =>
      value === undefined ? [] : { kind: 'value', address, size: size || undefined, value },
  );
  const spansOf = (steps: ValueStep[]): Span[] =>
    reachableSpans(
      chip,
      steps.map(({ address }) => address),
    );
  const noise = values.length > 0 ? await findNoise(chip, spansOf(values)) : undefined;
  const found = values.filter(({ address }) => written.has(address) || !noise?.has(address));
  return { spans: spansOf(found), found };
}

/** Reads the chip again, and returns the writes that give it the values that were found. */
export async function writesBackTo(
  chip: Chip,
  map: RegisterMap,
  { found }: Restorable,
  read: LiveReader['read'],
): Promise<ChipStep[]> {
  const now = await readAddresses(
    read,
    chip,
    found.map(({ address }) => address),
  );
  const failure = now.problems[0];
  if (failure) throw new FailureError(failure);
  const changed = found.filter(({ address, value }) => findReading(now, address)!.value !== value);
  return (keepValuesWhole(changed, map, chip) as ValueStep[]).map(
    ({ address, size, value, continues }) => ({ address, seenSize: size, value, continues }),
  );
}
