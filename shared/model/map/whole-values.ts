import { isEeprom } from '../bus-address';
import type { Chip } from '../chip';
import type { Step } from '../sequence-step';
import { entriesCovering, placeOnChip } from './covering';
import type { RegisterMap } from './map';

/** An EEPROM auto-increments too, but wraps at the end of a page whose size is unknown. */
export function takesWholeValues({ i2c }: Chip): boolean {
  return i2c?.wire?.autoIncrement === true && !isEeprom(i2c);
}

/** In steps that go register by register, lets the parts of each named value share a message. */
export function keepValuesWhole(steps: Step[], map: RegisterMap, chip: Chip | undefined): Step[] {
  if (!chip || !takesWholeValues(chip)) return steps;
  const place = placeOnChip(chip);
  const wholeRegister = (step: Step | undefined): bigint | undefined =>
    step?.kind === 'value' && step.mask === undefined && !step.spread ? step.address : undefined;
  return steps.map((step, index) => {
    const [before, address] = [steps[index - 1], step].map(wholeRegister);
    if (before === undefined || address === undefined) return step;
    const follows = entriesCovering(map, address, place).some(({ placement: { parts } }) =>
      parts.some((part, at) => part.address === before && parts[at + 1]?.address === address),
    );
    return follows ? { ...step, continues: true } : step;
  });
}
