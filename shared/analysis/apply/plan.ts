import { refusal } from '../../base/failure';
import { MAX_DELAY_MS } from '../../base/limits';
import { hex } from '../../base/numbers';
import { count, printable } from '../../base/text';
import { rangeAt } from '../../model/address-layout';
import { findSpan, type Span } from '../../model/address-ranges';
import { formatLocationOn } from '../../model/address-spelling';
import type { Chip } from '../../model/chip';
import type { ChipStep } from '../../model/chip-step';
import { followPages } from '../../model/follow-pages';
import { addressOf, type Location } from '../../model/location';
import type { RegisterMap } from '../../model/map/map';
import { keepValuesWhole } from '../../model/map/whole-values';
import { whyNotRestorable } from '../../model/map/write-rules';
import { fitSpans, followsSelector, isSelector } from '../../model/paging';
import type { RegisterBlock } from '../../model/register-block';
import { inByteOrder, stepsOfBlock, type Step, type ValueStep } from '../../model/sequence-step';
import { withPausesAs } from '../../model/trace/pauses';
import type { Noise } from '../compare/diff';
import { areSameKind, type FileParty } from '../compare/parties';
import { atStep, checkSteps } from './check';
import { sortByHeldValues, type ChipSurvey } from './restore';

export interface ApplyPlan {
  steps: ChipStep[];
  /**
   * True if the plan restores saved values, and so may skip some registers. False if it replays a
   * write sequence.
   */
  restores: boolean;
  /** How many of the file's registers will not be written, by reason. */
  leftOut: Record<string, number>;
  /**
   * Reasons why applying the file may be unwise, such as that it is incomplete or for another chip.
   */
  warnings: string[];
}

/** Options that filter a file's steps, or add to them, when a plan is made. */
export interface ApplyChoice extends ChipSurvey {
  only?: Span[];
  /** The values that a comparison found to differ. If set, they replace the file's steps. */
  differences?: ValueStep[];
  /** Whether the pauses between a trace's writes are replayed as delays. */
  keepPauses?: boolean;
}

/**
 * Converts a file's step to a write for this chip. Refuses a width that does not fit the chip's
 * registers.
 */
function fitStep(chip: Chip, step: ValueStep): ChipStep {
  const { address, value, size, spread, continues } = step;
  const unit = rangeAt(chip.layout.reach, address).size;
  const fits = size === undefined || unit === 0 || (spread ? size % unit === 0 : size === unit);
  if (!fits)
    throw refusal(
      `the file has ${size * 8} bits for ${formatLocationOn(chip, address)}, where the chip's register has ${unit * 8}`,
    );
  if (!spread || size === undefined)
    return { address, continues, value, seenSize: size, mask: step.mask };
  const byteOrder = unit > 1 ? chip.i2c?.wire?.byteOrder : spread;
  if (!byteOrder)
    throw refusal(
      "the file gives separate bytes, but the byte order of this chip's registers is unknown",
      'Use the I2C route, and give the byte order.',
    );
  const ordered = inByteOrder(step, { ...chip.i2c?.wire, byteOrder }, unit);
  return { address, size, byteOrder, continues, value: ordered.value, mask: ordered.mask };
}

/**
 * Recomputes the register addresses within a burst write. An imported file advances the address by
 * one for each byte, but a chip with wide registers may advance it by one for each register.
 */
function followChipSteps(chip: Chip, steps: Step[]): Step[] {
  let next: bigint | undefined;
  return steps.map((step) => {
    const expected = next;
    next = undefined;
    if (step.kind !== 'value' || !step.spread) return step;
    const address = step.continues ? (expected ?? step.address) : step.address;
    const range = findSpan(chip.layout.reach, address);
    if (range?.size) next = address + BigInt(Math.ceil(step.size! / range.size) * range.step);
    return { ...step, address };
  });
}

function whyNotRestored(
  chip: Chip,
  map: RegisterMap,
  step: Step,
  noise: Noise | undefined,
): string | undefined {
  if (step.kind === 'delay') return undefined;
  if (step.kind === 'gap') return 'failed or skipped in the file';
  const { address } = step;
  if (isSelector(chip.paging, address)) return 'page selector';
  const rule = whyNotRestorable(chip, map, { ref: { address } });
  if (rule) return rule;
  const { readHazards, writeHazards } = chip.layout;
  if (findSpan(readHazards, address) ?? findSpan(writeHazards, address)) return 'with side effects';
  return noise?.has(address) ? 'noisy' : undefined;
}

export function warningsOf(chip: Chip, party: FileParty): string[] {
  if ('saved' in party) {
    const sameKind = areSameKind(party, { name: chip.name, chip, ranges: [] });
    return sameKind
      ? []
      : [printable(`The snapshot is of ${party.name}, another kind of chip than ${chip.name}`)];
  }
  const { busAddress, addressBits, lostSteps } = party.list;
  const { address, wire } = chip.i2c ?? {};
  const warnings = [];
  if (lostSteps)
    warnings.push(
      `The ${party.list.kind} lacks ${count(lostSteps, 'line')} that could not be read`,
    );
  if (busAddress !== undefined && busAddress !== address) {
    warnings.push(
      `The file is for the chip at ${hex(busAddress)}, and this one is ${address === undefined ? 'not on I2C' : `at ${hex(address)}`}`,
    );
  }
  if (addressBits !== undefined && wire && addressBits !== wire.addressBytes * 8) {
    warnings.push(
      `The file has ${addressBits}-bit addresses, and this chip has ${wire.addressBytes * 8}-bit ones`,
    );
  }
  return warnings;
}

function pageWarnings({ paging }: Chip, steps: Step[]): string[] {
  const mayMiss = (step: Step): boolean =>
    step.kind === 'value' && followsSelector(paging, step.address);
  if (!steps.some(mayMiss)) return [];
  return [
    `The values go to whichever page ${hex(paging!.selector!.address)} selects now, which may not be the one they were read from`,
  ];
}

/** Whether a register is in the address ranges. A range without a page matches on every page. */
function isAmong(spans: Span[], location: Location): boolean {
  return (findSpan(spans, location) ?? findSpan(spans, addressOf(location))) !== undefined;
}

function stepsOfFile(chip: Chip, party: FileParty, keepPauses = false): Step[] {
  if ('saved' in party)
    return followPages({ kind: 'dump', steps: stepsOfBlock(party.saved.registers) }, chip.paging);
  const steps = followChipSteps(chip, followPages(party.list, chip.paging));
  return keepPauses ? withPausesAs('delays', steps) : steps;
}

function onlyDiffering(chip: Chip, plan: ApplyPlan, held: RegisterBlock): ApplyPlan {
  const { differing, same, unread } = sortByHeldValues(chip, plan.steps, held);
  const leftOut = { ...plan.leftOut };
  if (unread.length > 0) leftOut['unreadable on the chip'] = unread.length;
  if (same.length > 0) leftOut['the same on the chip'] = same.length;
  return { ...plan, steps: differing, leftOut };
}

/** Builds and checks the steps that apply a file to a chip. It touches no hardware. */
export function planApply(
  chip: Chip,
  map: RegisterMap,
  party: FileParty,
  choice: ApplyChoice = {},
): ApplyPlan {
  const { paging } = chip;
  const { noise, held, differences } = choice;
  const only = choice.only && fitSpans(paging, choice.only);
  const restores = differences !== undefined || 'saved' in party || party.list.kind === 'dump';
  const leftOut: Record<string, number> = {};
  const inMessages = 'list' in party ? party.list.inMessages : undefined;
  const chosen = (differences ?? stepsOfFile(chip, party, choice.keepPauses)).filter((step) => {
    if (only && step.kind !== 'delay' && !isAmong(only, step.address)) return false;
    const reason =
      restores || step.kind === 'gap' ? whyNotRestored(chip, map, step, noise) : undefined;
    if (reason) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
    return !reason;
  });
  const steps = (restores ? keepValuesWhole(chosen, map, chip) : chosen).map((step, index) =>
    atStep(index, () => {
      if (step.kind === 'value')
        return { ...fitStep(chip, step), atOnce: step.spread && inMessages };
      if (step.kind === 'delay' && step.ms <= MAX_DELAY_MS) return { delayMs: step.ms };
      throw refusal(`a delay can last at most ${count(MAX_DELAY_MS / 60_000, 'minute')}`);
    }),
  );
  checkSteps(chip, steps);
  const warnings = [...warningsOf(chip, party), ...(restores ? pageWarnings(chip, chosen) : [])];
  const plan = { steps, restores, leftOut, warnings };
  return restores && held ? onlyDiffering(chip, plan, held) : plan;
}
