import { describeApplied, describePlan, describeStep } from '@shared/apply/describe';
import { addressesOf, planApply, type ApplyPlan } from '@shared/apply/plan';
import { liveAccess } from '@shared/compare/live-access';
import { pairParties, reachableSpans, type FileParty } from '@shared/compare/parties';
import type { ApplyResult } from '@shared/contract/engine';
import { describeFailure, refusal } from '@shared/failure';
import type { Answers } from '@shared/imports/imported';
import { checkEeprom } from '@shared/layout';
import { hex } from '@shared/numbers';
import type { Span } from '@shared/ranges';
import { describeWrite } from '@shared/writes';
import { EXIT, print, printJson, tell } from '../output';
import { pickChip, powerChip, type Session } from '../session';
import { partiesOfFile, readValuesFile } from '../values-file';

export interface ApplyOptions extends Answers {
  dryRun?: boolean;
  only?: Span[];
  force?: boolean;
  verify: boolean;
  confirmEeprom?: boolean;
}

const JOB = 'apply';

function preview(plan: ApplyPlan, json: boolean | undefined): number {
  const steps = plan.steps.map(describeStep);
  if (json) printJson({ steps, leftOut: plan.leftOut, warnings: plan.warnings });
  else print(steps.join('\n'));
  tell(
    `${describePlan(plan)}. Nothing was written or read${plan.restores ? ', so noisy registers are still listed' : ''}.`,
  );
  return EXIT.ok;
}

function report(result: ApplyResult, plan: ApplyPlan, json: boolean | undefined): number {
  const { completed, made, differing, unanswered, failure } = result;
  const written = made.map(({ address, size, value }) => ({
    address: hex(address),
    value: hex(value, size),
  }));
  if (json)
    printJson({
      steps: plan.steps.length,
      completed,
      written,
      error: failure?.errno,
      message: failure && describeFailure(failure),
    });
  else if (written.length > 0)
    print(written.map(({ address, value }) => `${address} = ${value}`).join('\n'));
  for (const write of [...differing, ...unanswered])
    tell(`${hex(write.address)}: ${describeWrite(write)}`);
  tell(describeApplied(result, plan.steps));
  return failure ? EXIT.failed : EXIT.ok;
}

export async function apply(
  session: Session,
  name: string,
  file: string,
  own: ApplyOptions,
): Promise<number> {
  const { engine, options } = session;
  const { chip, map } = await pickChip(session, name);
  const content = await readValuesFile(file, { ...own, addressBits: options.addressBits }, chip);
  const { pairs } = pairParties(
    [{ name: chip.name, chip, ranges: [] }],
    partiesOfFile(content, file, own.table),
  );
  const party = pairs[0]![1] as FileParty;
  let plan = planApply(chip, map, party, own);
  for (const warning of plan.warnings) tell(`warning: ${warning}`);
  if (addressesOf(plan).length === 0)
    throw refusal(`There is nothing to write: ${describePlan(plan)}`);
  if (own.dryRun) return preview(plan, options.json);
  if (plan.warnings.length > 0 && !own.force)
    throw refusal('Nothing was written', 'To go on despite the warning, add --force.');
  checkEeprom(chip, own.confirmEeprom);

  await powerChip(session, chip, true);
  if (plan.restores && chip.readable) {
    const noise = await liveAccess(engine.call, JOB).findNoise(
      chip,
      reachableSpans(chip, addressesOf(plan)),
    );
    plan = planApply(chip, map, party, { ...own, noise });
  }
  tell(describePlan(plan));
  await engine.call('allowWrites', { allowed: true });
  session.interruption.handleWith(() => void engine.send('cancel', { job: JOB }));
  const result = await engine.call('apply', {
    job: JOB,
    chip: chip.key,
    steps: plan.steps,
    verify: own.verify,
    eepromConfirmed: own.confirmEeprom,
  });
  return report(result, plan, options.json);
}
