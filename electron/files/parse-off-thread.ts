import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { LearnAnswers } from '@shared/analysis/learn/answers';
import type { Learnt } from '@shared/analysis/learn/learn';
import type { LogFinding } from '@shared/model/receivers/receiver-report';
import { unwrap, type Result } from '@shared/base/failure';
import type { ChipFile } from '@shared/chips/entry/schema';
import type { MapImport } from '@shared/formats/maps/read-map';
import type { Answers, Imported } from '@shared/formats/reading/imported';
import type { RegisterMap } from '@shared/model/map/map';
import type { ReportFile } from '@shared/model/report';
import type { Input } from './read-file';

export interface ValuesRequest {
  as: 'values';
  answers: Answers;
  /**
   * Patterns for the lines of custom register file formats, one set per earlier file. They are
   * tried if no built-in format reads this file.
   */
  remembered?: string[][];
}

interface MapRequest {
  /**
   * What to parse the file as. If it has several register maps that cannot be merged, 'preview'
   * takes the first and 'map' fails.
   */
  as: 'map' | 'preview';
  table?: string;
}

interface LearnRequest {
  as: 'chip';
  paths: string[];
  answers: LearnAnswers;
  ownChips: ChipFile[];
}

export type ParseRequest =
  ({ input: Input } & (ValuesRequest | MapRequest | { as: 'log' })) | LearnRequest;

export type ParsedValues = Imported & {
  names?: RegisterMap;
  answers?: Answers;
  report?: ReportFile[];
};

async function parse<T>(request: ParseRequest): Promise<T> {
  const worker = new Worker(path.join(__dirname, 'parse.js'), { workerData: request });
  const [result] = (await once(worker, 'message')) as [Result<T>];
  return unwrap(result);
}

export function parseMapOffThread(
  input: Input,
  request: MapRequest = { as: 'map' },
): Promise<MapImport> {
  return parse({ input, ...request });
}

export async function explainOffThread(input: Input): Promise<LogFinding[]> {
  return (await parse<{ findings: LogFinding[] }>({ input, as: 'log' })).findings;
}

export function learnOffThread(
  paths: string[],
  answers: LearnAnswers,
  ownChips: ChipFile[],
): Promise<Learnt> {
  return parse({ as: 'chip', paths, answers, ownChips });
}

export function parseValuesOffThread(
  input: Input,
  answers: Answers = {},
  remembered?: string[][],
): Promise<ParsedValues> {
  return parse({ input, as: 'values', answers, remembered });
}
