// Saves the trials of `regscope bisect`, and reads them again for --resume.
import { attemptAsync, refusal, unwrap } from '@shared/base/failure';
import { count, quote } from '@shared/base/text';
import { formatSpans, type Span } from '@shared/model/address-ranges';
import type { BisectLog } from '@shared/model/bisect';
import type { Chip } from '@shared/model/chip';
import { fitSpans } from '@shared/model/paging';
import {
  defaultBisectFile,
  readBisectFile,
  setAsideUnfinished,
  writeBisectFile,
} from '../../files/bisect-file';
import { failureText } from '../terminal/failure-text';
import { tell } from '../terminal/output';

export interface SavingOptions {
  log?: string;
  resume?: boolean;
  takeBack?: number;
  skip?: Span[];
}

/** Reads the saved search. Its plan stands, so other sides or another --skip are refused. */
export async function resumedLog(
  chip: Chip,
  [good, bad]: string[],
  options: SavingOptions,
): Promise<BisectLog> {
  const { takeBack = 0, skip } = options;
  const log = await readBisectFile(options.log ?? defaultBisectFile());
  const { sides, trials, skipped } = log;
  if ((good ?? sides.good) !== sides.good || (bad ?? sides.bad) !== sides.bad)
    throw refusal(
      `The saved search is between ${quote(sides.good)} and ${quote(sides.bad)}`,
      'Name only the chip to go on with it.',
    );
  if (skip && formatSpans(fitSpans(chip.paging, skip)) !== formatSpans(skipped))
    throw refusal(
      'The saved search has another --skip, on which its trials rest',
      'Begin a new search.',
    );
  if (takeBack > trials.length)
    throw refusal(`The saved search has only ${count(trials.length, 'trial')}`);
  return { ...log, trials: trials.slice(0, trials.length - takeBack) };
}

/** Returns the function that saves the trials. Only a file that the user named must be writable. */
export async function beginSaving(
  log: BisectLog,
  options: SavingOptions,
): Promise<(log: BisectLog) => Promise<void>> {
  const file = options.log ?? defaultBisectFile();
  const saved = await attemptAsync(async () => {
    const aside = options.resume ? undefined : await setAsideUnfinished(file);
    if (aside)
      tell(
        `note: an unfinished search was moved to ${aside}; --resume with that --log goes on with it`,
      );
    await writeBisectFile(file, log);
  });
  if (saved.ok || options.log !== undefined) {
    unwrap(saved);
    tell(`each trial is saved in ${file}; --resume goes on after an interruption`);
    return (latest) => writeBisectFile(file, latest);
  }
  tell(`note: the trials are not saved; --log names another file. ${failureText(saved.failure)}`);
  return () => Promise.resolve();
}
