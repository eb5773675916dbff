import { describeApplied, describePlan, describeStep } from '@shared/analysis/apply/describe';
import { addressesOf, planApply, type ApplyPlan } from '@shared/analysis/apply/plan';
import { pairParties, reachableSpans, type FileParty } from '@shared/analysis/compare/parties';
import { describeFailure, refusal } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { liveAccess } from '@shared/contract/live-access';
import type { Answers } from '@shared/formats/reading/imported';
import type { Span } from '@shared/model/address-ranges';
import type { ApplyResult } from '@shared/model/chip-step';
import { checkEeprom } from '@shared/model/eeprom';
import { formatLocation, toLocationJson } from '@shared/model/location';
import { describeWrite } from '@shared/model/write-result';
import { addAnswerOptions, parseRangesOption } from '../input/answer-options';
import { CONFIRM_EEPROM, NO_VERIFY } from '../input/options';
import { partiesOfFile, readValuesFile } from '../input/values-file';
import { pickChip, powerChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface ApplyOptions extends Answers {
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
    ...toLocationJson(address),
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
    print(
      made
        .map(({ address, size, value }) => `${formatLocation(address)} = ${hex(value, size)}`)
        .join('\n'),
    );
  for (const write of [...differing, ...unanswered])
    tell(`${formatLocation(write.address)}: ${describeWrite(write)}`);
  tell(describeApplied(result, plan.steps));
  return failure ? EXIT.failed : EXIT.ok;
}

async function apply(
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
    partiesOfFile(content, file, own.table, options),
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

export const define: DefineCommand = (command, { run }) =>
  addAnswerOptions(command.arguments('<chip> <file>'))
    .description('play a sequence, or restore a snapshot or dump')
    .option('--dry-run', 'check it and list the steps, with no access to the chip')
    .option('--only <ranges>', 'only these addresses of the file', parseRangesOption)
    .option('--force', 'go on though the file seems incomplete, or for another chip')
    .option(...CONFIRM_EEPROM)
    .option(...NO_VERIFY)
    .action((chip: string, file: string, own: ApplyOptions) =>
      run((session) => apply(session, chip, file, own)),
    );
