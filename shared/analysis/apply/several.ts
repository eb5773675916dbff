import { refusal } from '../../base/failure';
import { hex } from '../../base/numbers';
import type { Chip } from '../../model/chip';
import type { ChipStep } from '../../model/chip-step';
import type { RegisterMap } from '../../model/map/map';
import type { StepList } from '../../model/sequence-step';
import { joinParts, partFor } from '../../model/several-chips';
import { withPausesAs } from '../../model/trace/pauses';
import { planApply, type ApplyChoice, type ApplyPlan } from './plan';

export interface Match {
  chip: Chip;
  map: RegisterMap;
}

/**
 * Plans a sequence for several chips. `matches` has the chip that the user chose for each bus
 * address in the file, and two addresses may map to one chip. Since the user made the choice, a
 * chip at a different bus address causes no warning.
 */
export function planAcross(
  file: StepList,
  matches: ReadonlyMap<number, Match>,
  { keepPauses }: Pick<ApplyChoice, 'keepPauses'> = {},
): ApplyPlan {
  const list = keepPauses ? { ...file, steps: withPausesAs('delays', file.steps) } : file;
  const warnings = new Set<string>();
  const parts = list.chips!.map((addressed): ChipStep[] => {
    const address = hex(addressed.busAddress);
    const match = matches.get(addressed.busAddress);
    if (!match) throw refusal(`No chip is matched to the file's bus address ${address}`);
    const { chip, map } = match;
    const own = { ...partFor(list, addressed), busAddress: undefined };
    const plan = planApply(chip, map, { name: address, list: own });
    for (const warning of plan.warnings) warnings.add(warning.replace('this chip', chip.name));
    const on = { key: chip.key, name: chip.name };
    return plan.steps.map((step) => ('address' in step ? { ...step, on } : step));
  });
  return { steps: joinParts(list, parts), restores: false, leftOut: {}, warnings: [...warnings] };
}
