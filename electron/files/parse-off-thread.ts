import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { unwrap, type Result } from '@shared/base/failure';
import type { MapImport } from '@shared/formats/maps/read-map';
import type { Answers, Imported } from '@shared/formats/reading/imported';
import type { RegisterMap } from '@shared/model/map/map';
import type { Input } from './read-file';

export type ParseRequest = { input: Input } & ({ as: 'map' } | { as: 'values'; answers: Answers });

export type ParsedValues = Imported & { names?: RegisterMap };

async function parse<T>(request: ParseRequest): Promise<T> {
  const worker = new Worker(path.join(__dirname, 'parse.js'), { workerData: request });
  const [result] = (await once(worker, 'message')) as [Result<T>];
  return unwrap(result);
}

export function parseMapOffThread(input: Input): Promise<MapImport> {
  return parse({ input, as: 'map' });
}

export function parseValuesOffThread(input: Input, answers: Answers = {}): Promise<ParsedValues> {
  return parse({ input, as: 'values', answers });
}
