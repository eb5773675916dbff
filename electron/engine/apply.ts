import { checkSteps } from '@shared/analysis/apply/check';
import { findRepeats, WRITTEN_AGAIN } from '@shared/analysis/apply/repeats';
import { attemptAsync, FailureError, type Failure } from '@shared/base/failure';
import { inRuns } from '@shared/base/runs';
import type { EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import type { ApplyResult, ChipStep } from '@shared/model/chip-step';
import { checkEeprom } from '@shared/model/eeprom';
import { takesWholeValues } from '@shared/model/map/whole-values';
import { isSelector } from '@shared/model/paging';
import { judgeWrite } from '@shared/model/write-result';
import type { Catalog } from './catalog';
import type { Job } from './jobs';
import type { SentWrite, SequenceState, Writer } from './writer';

type WriteStep = Exclude<ChipStep, { delayMs: number }>;

const CHIP_CHANGED: Failure = { cause: 'The chip went away or changed its route', errno: 'ESTALE' };
const SELECTS_PAGE = 'it selects the page';
const NOT_VERIFIED = 'the sequence was applied without reading back';

function isWrite(step: ChipStep | undefined): step is WriteStep {
  return step !== undefined && 'address' in step;
}

function sharesMessage(before: ChipStep, step: ChipStep): boolean {
  return isWrite(before) && isWrite(step) && step.continues === true;
}

/** Reads a write back unless there is a reason not to. Throws if that shows the write to have failed. */
function check(applied: ApplyResult, sent: SentWrite, reasonNotTo: string | undefined): void {
  const readBack = reasonNotTo === undefined ? sent.readBack() : sent.skipReadBack(reasonNotTo);
  const result = { ...sent.result, readBack };
  const verdict = judgeWrite(result);
  if (verdict === 'failed') throw new FailureError(readBack.problem!);
  if (verdict === 'differs') applied.differing.push(result);
  else if (readBack.problem?.skipped) applied.unchecked++;
  else if (readBack.problem) applied.unanswered.push(result);
}

/** Plays steps in order. Once it has begun it never throws, so the caller learns what was written. */
export async function applySteps(
  catalog: Catalog,
  writer: Writer,
  job: Job,
  { chip: key, steps, verify = true, eepromConfirmed }: PayloadOf<EngineCalls['apply']>,
): Promise<ApplyResult> {
  writer.requireAllowed();
  const { chip, signature } = catalog.confirmedTarget(key, 'writable');
  checkEeprom(chip, eepromConfirmed);
  checkSteps(chip, steps);
  const repeats = findRepeats(
    chip,
    steps.map((step) => (isWrite(step) ? step : undefined)),
  );
  const applied: ApplyResult = {
    completed: 0,
    made: [],
    differing: [],
    unanswered: [],
    unchecked: 0,
    split: 0,
  };
  const toCheck: { sent: SentWrite; reasonNotTo?: string }[] = [];
  const sequence: SequenceState = {};
  let lastMessageAt = 0;

  function reasonNotToCheck({ address, repeated }: WriteStep, index: number): string | undefined {
    if (!verify) return NOT_VERIFIED;
    if (isSelector(chip.paging, address)) return SELECTS_PAGE;
    const { earlier, later } = repeats[applied.completed + index]!;
    return earlier || later || repeated ? WRITTEN_AGAIN : undefined;
  }

  function send(message: WriteStep[], checksAtOnce: boolean): void {
    if (catalog.signatureOf(key) !== signature) throw new FailureError(CHIP_CHANGED);
    lastMessageAt = applied.completed;
    const requests = message.map((step) => ({ chip: key, ...step, eepromConfirmed }));
    const fileSaysSo = message.length > 1 || message[0]!.atOnce === true;
    const reasons = message.map(reasonNotToCheck);
    const all = writer.send(requests, {
      together: fileSaysSo || takesWholeValues(chip),
      readsBack: reasons.map((reason) => checksAtOnce && reason === undefined),
      sequence,
    });
    const made = all.flatMap(({ result }) => result.made ?? []);
    applied.made.push(...made);
    if (made.slice(1).some(({ continues }) => !continues)) applied.split++;
    for (const [index, sent] of all.entries()) {
      if (sent.result.failure) {
        applied.completed += index;
        throw new FailureError(sent.result.failure);
      }
      toCheck.push({ sent, reasonNotTo: reasons[index] });
    }
  }

  const run = await attemptAsync(async () => {
    for (const group of inRuns(steps, sharesMessage)) {
      const [first] = group;
      await job.pause(applied.completed, steps.length, isWrite(first) ? 0 : first.delayMs);
      // A delay is there to let the chip settle, so the read-back waits for it too.
      const nextAt = applied.completed + group.length;
      const checksNow = nextAt === steps.length || isWrite(steps[nextAt]);
      if (isWrite(first)) send(group.filter(isWrite), checksNow);
      if (toCheck.length > 0 && checksNow) {
        // What a failed read-back shows to have failed is the write, not the delay.
        applied.completed = lastMessageAt;
        for (const { sent, reasonNotTo } of toCheck.splice(0)) check(applied, sent, reasonNotTo);
      }
      applied.completed = nextAt;
    }
  });
  return run.ok ? applied : { ...applied, failure: run.failure };
}
