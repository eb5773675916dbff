// Runs on a thread of its own, so that a large file never holds up the window.
import { parentPort, workerData } from 'node:worker_threads';
import { attempt, attemptAsync } from '@shared/base/failure';
import { readMap } from '@shared/formats/maps/read-map';
import { readValues } from '@shared/formats/read-values';
import type { Answers } from '@shared/formats/reading/imported';
import { C_TABLES } from '@shared/formats/sequences/c/read-c';
import type { ParsedValues, ParseRequest } from './parse-off-thread';
import { readInput } from './read-file';

function readValuesAndNames(text: string, answers: Answers): ParsedValues {
  const imported = readValues(text, answers);
  if (imported.format !== C_TABLES.name || !imported.content) return imported;
  const names = attempt(() => readMap(text).map);
  return { ...imported, names: names.ok ? names.value : undefined };
}

const request = workerData as ParseRequest;

void attemptAsync<unknown>(() =>
  request.as === 'map'
    ? readInput(request.input, readMap)
    : readInput(request.input, (text) => readValuesAndNames(text, request.answers)),
).then((result) => parentPort!.postMessage(result));
