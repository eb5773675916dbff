import path from 'node:path';
import type { LearnAnswers } from '@shared/analysis/learn/answers';
import { learnChip, type Learnt } from '@shared/analysis/learn/learn';
import { refusal } from '@shared/base/failure';
import { MAX_DRIVER_FILES } from '@shared/base/limits';
import { formatChipFile, parseChipFile } from '@shared/formats/chips/chip-file';
import { readInput } from './read-file';

export async function learnFromFiles(paths: string[], answers: LearnAnswers): Promise<Learnt> {
  if (paths.length > MAX_DRIVER_FILES)
    throw refusal(`A driver may have up to ${MAX_DRIVER_FILES} files`, 'Give one driver.');
  const files = [];
  for (const file of paths) {
    const name = path.basename(file);
    files.push(await readInput(file, (text, beside) => ({ name, text, beside, ignored: [] })));
  }
  const learnt = learnChip(files, answers);
  // Read the result back, so that a file that could not be used later is never saved.
  return { ...learnt, file: learnt.file && parseChipFile(formatChipFile(learnt.file)) };
}
