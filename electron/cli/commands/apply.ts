import { existsSync } from 'node:fs';
import {
  describeApplied,
  describeLocation,
  describePlan,
  describeStep,
} from '@shared/analysis/apply/describe';
import { planApply, type ApplyPlan } from '@shared/analysis/apply/plan';
import { showsWrittenValues, surveyChip, type ChipSurvey } from '@shared/analysis/apply/restore';
import { planAcross } from '@shared/analysis/apply/several';
import { pairParties, type FileParty } from '@shared/analysis/compare/parties';
import { refusal, type Consent } from '@shared/base/failure';
import { hex } from '@shared/base/numbers';
import { count, quote } from '@shared/base/text';
import { liveReader } from '@shared/contract/live-reader';
import { ALL_CHIPS } from '@shared/formats/reading/imported';
import type { Span } from '@shared/model/address-ranges';
import type { Chip } from '@shared/model/chip';
import { isWrite, type ApplyResult } from '@shared/model/chip-step';
import { toLocationJson } from '@shared/model/location';
import { describeWrite } from '@shared/model/write-result';
import {
  addAnswerOptions,
  answersOf,
  parseRangesOption,
  soleAddress,
  type AnswerOptions,
} from '../input/answer-options';
import { CONFIRM_EEPROM, KEEP_PAUSES, NO_VERIFY } from '../input/options';
import { hintsOf, isFile, partiesOfFile, readValuesFile, tellPauses } from '../input/values-file';
import { checkMatches, namesSeveral, pickMatches } from '../session/match-chips';
import { askFlags } from '../session/guard-flags';
import { pickChip, powerChip } from '../session/pick-chip';
import type { Session } from '../session/session';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';
import { failureText } from '../terminal/failure-text';

interface ApplyOptions extends AnswerOptions {
  dryRun?: boolean;
  only?: Span[];
  onlyDiffering?: boolean;
  keepPauses?: boolean;
  force?: boolean;
  verify: boolean;
  confirmEeprom?: boolean;
}

const JOB = 'apply';
/**
 * Restoring a dump with more registers than this prints a note, because the dump probably covers
 * the whole chip, including undocumented registers.
 */
const LARGE_RESTORE = 64;

function describeReads({ restores }: ApplyPlan, wasRead: boolean): string {
  if (wasRead) return 'Nothing was written';
  return `Nothing was written or read${restores ? ', so noisy registers are still listed' : ''}`;
}

function preview(plan: ApplyPlan, json: boolean | undefined, wasRead = false): number {
  const steps = plan.steps.map((step) => describeStep(step));
  if (json) printJson({ steps, leftOut: plan.leftOut, warnings: plan.warnings });
  else if (steps.length > 0) print(steps.join('\n'));
  tell(`${describePlan(plan)}. ${describeReads(plan, wasRead)}.`);
  return EXIT.ok;
}

function report(result: ApplyResult, plan: ApplyPlan, json: boolean | undefined): number {
  const { completed, made, differing, unanswered, failure } = result;
  const written = made.map(({ address, size, value, on }) => ({
    chip: on?.name,
    ...toLocationJson(address),
    value: hex(value, size),
  }));
  if (json)
    printJson({
      steps: plan.steps.length,
      completed,
      written,
      outcomeUnknown: failure?.outcomeUnknown,
      error: failure?.errno,
      message: failure && failureText(failure),
    });
  else if (written.length > 0)
    print(
      made
        .map((write) => `${describeLocation(write)} = ${hex(write.value, write.size)}`)
        .join('\n'),
    );
  for (const write of [...differing, ...unanswered])
    tell(`${describeLocation(write)}: ${describeWrite(write, failureText)}`);
  tell(
    plan.steps.length > 0
      ? describeApplied(result, plan.steps, { word: failureText })
      : 'Nothing was written.',
  );
  return failure ? EXIT.failed : EXIT.ok;
}

/** An apply plan and the chips that it writes to. Steps that name no chip go to the first chip. */
interface Planned {
  chips: Chip[];
  plan: ApplyPlan;
  /**
   * Set when restoring a dump. Plans again after the chip has been read, to leave out registers
   * that change by themselves or, if asked, already hold the right value.
   */
  planAfter?: (survey: ChipSurvey) => ApplyPlan;
}

async function planForOne(
  session: Session,
  name: string,
  file: string,
  own: ApplyOptions,
): Promise<Planned> {
  const { options } = session;
  const { chip, map } = await pickChip(session, name);
  const content = await readValuesFile(file, answersOf(own, options), hintsOf(chip), map);
  if (content.kind !== 'snapshot' && content.chips) checkMatches(content, new Map());
  const { pairs } = pairParties(
    [{ name: chip.name, chip, ranges: [] }],
    partiesOfFile(content, file, own.table, options),
  );
  const party = pairs[0]![1] as FileParty;
  if (!own.keepPauses) tellPauses(content);
  const planAfter = (survey: ChipSurvey): ApplyPlan =>
    planApply(chip, map, party, { ...own, ...survey });
  const plan = planAfter({});
  return { chips: [chip], plan, planAfter: plan.restores ? planAfter : undefined };
}

async function planForSeveral(
  session: Session,
  operand: string,
  file: string,
  own: ApplyOptions,
): Promise<Planned> {
  const { options } = session;
  const { chip, map, pageRegister } = options;
  if ([own.only, chip, map, pageRegister, soleAddress(own)].some((option) => option !== undefined))
    throw refusal('--only, --chip, --map, --page-register and --bus-address are for one chip');
  const matches = await pickMatches(session, operand);
  const addressBitsAt = new Map(
    [...matches].map(([address, match]) => [address, hintsOf(match.chip).addressBits]),
  );
  const answers = answersOf({ ...own, busAddress: ALL_CHIPS }, options);
  const content = await readValuesFile(file, answers, { addressBitsAt });
  if (content.kind === 'snapshot') throw refusal('A snapshot is restored to one chip at a time');
  checkMatches(content, matches);
  if (!own.keepPauses) tellPauses(content);
  return {
    chips: [...matches.values()].map((match) => match.chip),
    plan: planAcross(content, matches, own),
  };
}

function checkOrder(name: string, file: string): void {
  const exists = (operand: string): boolean => operand === '-' || existsSync(operand);
  if (exists(name) && !exists(file) && !isFile(file))
    throw refusal(
      `The operands are swapped: ${quote(name)} is a file`,
      'The chip comes first: regscope apply CHIP FILE.',
    );
}

function checkPlan({ chips: [chip], plan }: Planned, { onlyDiffering }: ApplyOptions): void {
  for (const warning of plan.warnings) tell(`warning: ${warning}`);
  const writes = plan.steps.filter(isWrite).length;
  if (writes === 0) throw refusal(`There is nothing to write: ${describePlan(plan)}`);
  if (onlyDiffering && !plan.restores) {
    throw refusal(
      '--only-differing is for a snapshot or a dump, and this file is a sequence',
      'A sequence is played whole, since its order and its repeats matter.',
    );
  }
  if (plan.restores && !onlyDiffering && writes > LARGE_RESTORE && showsWrittenValues(chip!)) {
    tell(
      `note: this restores up to ${count(writes, 'register')}, whatever the chip holds now; --only-differing writes only those that differ`,
    );
  }
}

async function apply(
  session: Session,
  name: string,
  file: string,
  own: ApplyOptions,
): Promise<number> {
  const { engine, options } = session;
  const planned = await (namesSeveral(name) ? planForSeveral : planForOne)(
    session,
    name,
    file,
    own,
  );
  const { chips, planAfter } = planned;
  const { dryRun, onlyDiffering = false } = own;
  const [first] = chips as [Chip];
  let { plan } = planned;
  checkPlan(planned, own);
  if (dryRun && !onlyDiffering) return preview(plan, options.json);
  // Refuse before any read: a file for another chip may name addresses that are unsafe to read.
  if (plan.warnings.length > 0 && !own.force)
    throw refusal('Nothing was written', 'To go on despite the warning, add --force.');
  const consents: Consent[] = own.confirmEeprom ? ['eeprom'] : [];
  for (const { key } of dryRun ? [] : chips)
    await askFlags(consents, () => engine.call('checkChip', { chip: key, consents }));

  for (const chip of chips) await powerChip(session, chip, !dryRun);
  if (planAfter)
    plan = planAfter(
      await surveyChip(first, plan.steps, liveReader(engine.call, JOB), onlyDiffering),
    );
  if (dryRun) return preview(plan, options.json, true);
  tell(describePlan(plan));
  await engine.call('allowWrites', { allowed: true });
  session.interruption.handleWith(() => void engine.send('cancel', { job: JOB }));
  const result = await engine.call('apply', {
    job: JOB,
    chip: first.key,
    steps: plan.steps,
    verify: own.verify,
    consents,
  });
  return report(result, plan, options.json);
}

export const define: DefineCommand = (command, { run }) =>
  addAnswerOptions(command.arguments('<chip> <file>'))
    .description('play a sequence, or restore a snapshot or dump; CHIP may be ADDR=CHIP,ADDR=CHIP')
    .option(
      '--dry-run',
      'list the steps and write nothing; reads the chip only with --only-differing',
    )
    .option('--only <ranges>', 'only these addresses of the file', parseRangesOption)
    .option('--only-differing', 'read the chip, and restore only the values that differ')
    .option(...KEEP_PAUSES)
    .option('--force', 'continue even if the file seems incomplete or meant for another chip')
    .option(...CONFIRM_EEPROM)
    .option(...NO_VERIFY)
    .action((chip: string, file: string, own: ApplyOptions) => {
      checkOrder(chip, file);
      return run((session) => apply(session, chip, file, own));
    });
