// The folder of the user's own chip files, which the window and the commands both read.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt, attemptAsync, type Failure } from '@shared/base/failure';
import { MAX_OWN_CHIPS } from '@shared/base/limits';
import type { ChipFile } from '@shared/chips/entry/schema';
import { fileFailure } from './file-failure';

interface Account {
  uid: number;
  gid: number;
  home: string;
}

/** Returns the account that ran sudo, since the chips that it learnt must also work as root. */
function sudoUser(): Account | undefined {
  const { SUDO_UID } = process.env;
  if (SUDO_UID === undefined || process.getuid?.() !== 0) return undefined;
  const accounts = attempt(() => fs.readFileSync('/etc/passwd', 'utf8').split('\n'));
  const [, , uid, gid, , home] =
    (accounts.ok ? accounts.value : [])
      .map((line) => line.split(':'))
      .find((fields) => fields[2] === SUDO_UID) ?? [];
  return home ? { uid: Number(uid), gid: Number(gid), home } : undefined;
}

export function chipFolder(): string {
  const { XDG_CONFIG_HOME: config = '' } = process.env;
  const base = path.isAbsolute(config)
    ? config
    : path.join(sudoUser()?.home ?? os.homedir(), '.config');
  return path.join(base, 'regscope', 'chips');
}

/** Leaves what root has made in the home of the user who ran sudo for that user to edit. */
export function giveToSudoUser(file: string): void {
  const user = sudoUser();
  if (user && file.startsWith(`${user.home}/`)) fs.lchownSync(file, user.uid, user.gid);
}

export function createChipFolder(folder: string): void {
  try {
    const topmost = fs.mkdirSync(folder, { recursive: true });
    for (let each = folder; topmost && each.startsWith(topmost); each = path.dirname(each))
      giveToSudoUser(each);
  } catch (error) {
    throw fileFailure('write', folder, error);
  }
}

export interface OwnChips {
  /** The usable chip files, by path. */
  files: Map<string, ChipFile>;
  /** Why each other file is not used, by path. */
  failures: Map<string, Failure>;
}

/**
 * Reads the chip files in a folder. A file that cannot be used keeps its `earlier` content, if it
 * has one, so that a slip in an editor does not change how a chip is accessed.
 */
export async function readChipFolder(
  folder: string,
  earlier?: OwnChips['files'],
): Promise<OwnChips> {
  const own: OwnChips = { files: new Map(), failures: new Map() };
  const listed = attempt(() => fs.readdirSync(folder));
  const names = (listed.ok ? listed.value : []).filter((name) => /^[^.].*\.json$/.test(name));
  if (!listed.ok && fs.existsSync(folder)) own.failures.set(folder, listed.failure);
  if (names.length > MAX_OWN_CHIPS) {
    own.failures.set(folder, { cause: `${folder} has more than ${MAX_OWN_CHIPS} chip files` });
    return own;
  }
  if (names.length === 0) return own;

  // The reader is loaded only now, since most commands would not otherwise need zod.
  const { readChipFile } = await import('./chip-file');
  const read: [string, ChipFile][] = [];
  for (const file of names.sort().map((name) => path.join(folder, name))) {
    const result = await attemptAsync(() => readChipFile(file));
    if (!result.ok) own.failures.set(file, result.failure);
    const chip = result.ok ? result.value : earlier?.get(file);
    if (chip) read.push([file, chip]);
  }
  for (const [file, chip] of read) {
    const rivals = read.filter(([, { name }]) => name === chip.name).map(([each]) => each);
    const used = rivals.find((each) => path.basename(each) === `${chip.name}.json`) ?? rivals[0]!;
    if (file === used) own.files.set(file, chip);
    else
      own.failures.set(file, { cause: `${file} is not used, since ${used} is ${chip.name} too` });
  }
  return own;
}
