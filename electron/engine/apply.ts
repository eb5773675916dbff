import { checkSteps } from '@shared/apply/check';
import type { ApplyResult, EngineCalls } from '@shared/contract/engine';
import type { PayloadOf } from '@shared/contract/table';
import { attemptAsync, FailureError } from '@shared/failure';
import { checkEeprom } from '@shared/layout';
import { judgeWrite } from '@shared/writes';
import type { Catalog } from './catalog';
import type { Job } from './jobs';
import type { SentWrite, Writer } from './writer';

/** Plays steps in order. Once it has begun it never throws, so the caller learns what was written. */
export async function applySteps(
  catalog: Catalog,
  writer: Writer,
  job: Job,
  { chip: key, steps, eepromConfirmed }: PayloadOf<EngineCalls['apply']>,
): Promise<ApplyResult> {
  writer.requireAllowed();
  const { chip, hidesFailedWrites, signature } = catalog.confirmedTarget(key, 'writable');
  checkEeprom(chip, eepromConfirmed);
  checkSteps(chip, steps);
  const applied: ApplyResult = { completed: 0, made: [], differing: [] };
  let unchecked: SentWrite | undefined;

  function readBack(): void {
    if (!unchecked) return;
    const result = { ...unchecked.result, readBack: unchecked.readBack() };
    unchecked = undefined;
    const verdict = judgeWrite(result);
    // A chip may be deaf for a moment after a reset. That is a failed write only where none is reported.
    if (verdict === 'failed' && hidesFailedWrites) throw new FailureError(result.readBack.problem!);
    if (verdict === 'differs' || verdict === 'failed') applied.differing.push(result);
  }

  const run = await attemptAsync(async () => {
    for (const [index, step] of steps.entries()) {
      await job.pause(index, steps.length, 'delayMs' in step ? step.delayMs : 0);
      if (!('delayMs' in step)) {
        if (catalog.signatureOf(key) !== signature)
          throw new FailureError({
            cause: 'The chip went away or changed its route',
            errno: 'ESTALE',
          });
        unchecked = writer.send({ chip: key, ...step, eepromConfirmed });
        applied.made.push(...(unchecked.result.made ?? []));
        if (unchecked.result.failure) throw new FailureError(unchecked.result.failure);
      }
      // A delay is there to let the chip settle, so the read-back waits for it too.
      if (!('delayMs' in (steps[index + 1] ?? {}))) readBack();
      applied.completed++;
    }
  });
  return run.ok ? applied : { ...applied, failure: run.failure };
}
