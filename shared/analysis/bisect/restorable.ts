// A replayed sequence or a restarted stream may change any register of a chip. This finds all those
// that can be put back afterwards.
import { rangesWithMap } from '../../chips/map-ranges';
import { addressesIn, type Span } from '../../model/address-ranges';
import { refOfCandidate, type BisectPlan } from '../../model/bisect';
import type { Chip } from '../../model/chip';
import { isWrite, type ChipStep } from '../../model/chip-step';
import type { RegisterMap } from '../../model/map/map';
import type { Step } from '../../model/sequence-step';
import { addressesOf } from '../../model/value-placement';
import { reachableSpans, type LiveReader } from '../compare/parties';
import { canPutBack } from './candidates';
import { readAddresses } from './sides';
import { repeatedRegisters } from './special-registers';

function asProgram(sequence: readonly ChipStep[]): Step[] {
  return sequence.map((step) =>
    isWrite(step)
      ? { kind: 'value', address: step.address, value: step.value }
      : { kind: 'delay', ms: step.delayMs },
  );
}

/**
 * Reads the chip's default ranges and the plan's registers, and returns those that can be put back.
 * Noisy ones count only if the plan writes them.
 */
export async function findRestorable(
  chip: Chip,
  map: RegisterMap,
  { sequence = [], candidates, skipped }: BisectPlan,
  { read, findNoise }: Required<LiveReader>,
): Promise<Span[]> {
  const refs = [...sequence.filter(isWrite), ...candidates.map(refOfCandidate)];
  const written = new Set(refs.flatMap((ref) => addressesOf(chip, ref)));
  const rules = { chip, map, skipped, ...repeatedRegisters(asProgram(sequence)) };
  const allowed = [...addressesIn(rangesWithMap(chip, map)), ...written].filter((address) =>
    canPutBack(rules, address),
  );
  const { addresses, outcomes } = await readAddresses(read, chip, allowed);
  const readable = addresses.filter((_, index) => !outcomes[index]);
  if (readable.length === 0) return [];
  const noise = await findNoise(chip, reachableSpans(chip, readable));
  return reachableSpans(
    chip,
    readable.filter((address) => written.has(address) || !noise.has(address)),
  );
}
