import { programmedBy, type Programmed, type Recipe } from '../analysis/timing/programmed';
import { attemptAsync, FailureError, type Failure } from '../base/failure';
import type { Chip } from '../model/chip';
import { powerProblem } from '../model/power';
import { createBlock, type RegisterBlock } from '../model/register-block';
import type { DeclaredTiming } from '../model/timing';
import type { EngineCalls } from './engine';
import type { Caller } from './table';

export interface TimingReading {
  declared: DeclaredTiming;
  programmed: Programmed;
  /** Why figures are unknown, each cause once. */
  failures: Failure[];
}

type Call = Caller<Pick<EngineCalls, 'snapshot' | 'declaredTiming'>>;

async function readRegisters(
  call: Call,
  job: string,
  chip: Chip,
  recipes: Recipe[],
): Promise<RegisterBlock> {
  const spans = recipes.flatMap((recipe) => recipe.spans);
  if (spans.length === 0) return createBlock(0);
  const asleep = powerProblem(chip.power);
  if (asleep) throw new FailureError(asleep.failure);
  const { chips } = await call('snapshot', { job, parts: [{ chip: chip.key, spans }] });
  return chips[0]!.registers;
}

/** It reads the registers that the formulas name, and no others. */
export async function readTiming(
  call: Call,
  job: string,
  chip: Chip,
  recipes: Recipe[],
): Promise<TimingReading> {
  const declared = await attemptAsync(() => call('declaredTiming', { chip: chip.key }));
  const registers = await attemptAsync(() => readRegisters(call, job, chip, recipes));
  const programmed = programmedBy(recipes, registers);
  const failures = [declared, ...Object.values(programmed)].flatMap((each) =>
    each.ok ? [] : each.failure,
  );
  return {
    declared: declared.ok ? declared.value : {},
    programmed,
    failures: [...new Map(failures.map((each) => [each.cure ?? each.cause, each])).values()],
  };
}
