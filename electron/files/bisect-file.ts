// The file in which `regscope bisect` saves its trials.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { problemOf } from '@shared/analysis/bisect/bit-sets';
import { nextStep } from '@shared/analysis/bisect/search';
import { attemptAsync, refusal } from '@shared/base/failure';
import { parseJson } from '@shared/base/json';
import { decodeBisectLog, encodeBisectLog } from '@shared/formats/bisect-log';
import type { BisectLog } from '@shared/model/bisect';
import { readInput } from './read-file';
import { writeFileAtomically } from './write-file';

/** The default file is not under /tmp, since a search must outlast a reboot. */
export function defaultBisectFile(): string {
  const { XDG_STATE_HOME: state = '' } = process.env;
  const base = path.isAbsolute(state) ? state : path.join(os.homedir(), '.local', 'state');
  return path.join(base, 'regscope', 'bisect.json');
}

export async function readBisectFile(file: string): Promise<BisectLog> {
  const { log } = await readInput(file, (text) => ({
    log: decodeBisectLog(parseJson(text)),
    ignored: [],
  }));
  return log;
}

/** Throws if a new search would replace a file that is not a search, such as a snapshot. */
export async function requireReplaceable(file: string): Promise<void> {
  if (!fs.existsSync(file) || (await attemptAsync(() => readBisectFile(file))).ok) return;
  throw refusal(`${file} exists, and is not a saved search`, 'Remove it, or name another file.');
}

/** Moves an unfinished search out of a new one's way. Returns its new path, if there was one. */
export async function setAsideUnfinished(file: string): Promise<string | undefined> {
  const saved = await attemptAsync(() => readBisectFile(file));
  if (!saved.ok || saved.value.trials.length === 0) return undefined;
  if ('kind' in nextStep(problemOf(saved.value), saved.value.trials)) return undefined;
  fs.renameSync(file, `${file}.old`);
  return `${file}.old`;
}

export async function writeBisectFile(file: string, log: BisectLog): Promise<void> {
  if (file === defaultBisectFile()) fs.mkdirSync(path.dirname(file), { recursive: true });
  await writeFileAtomically(file, `${JSON.stringify(encodeBisectLog(log), undefined, 2)}\n`);
}
