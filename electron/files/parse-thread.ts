// Parses a user's file on a worker thread, so that a large file never blocks the window.
import { parentPort, workerData } from 'node:worker_threads';
import { explainLog } from '@shared/analysis/logs/explain-log';
import { attempt, attemptAsync } from '@shared/base/failure';
import { setOwnChips } from '@shared/chips/library';
import type { Beside } from '@shared/formats/c/includes';
import { CHIP_FILE } from '@shared/formats/chips/as-values';
import { examineMap, readMap } from '@shared/formats/maps/read-map';
import { examineValues } from '@shared/formats/read-values';
import { C_TABLES } from '@shared/formats/sequences/c/read-c';
import { learnFromFiles } from './learn-from-files';
import type { ParsedValues, ParseRequest, ValuesRequest } from './parse-off-thread';
import { readInput } from './read-file';

/**
 * Parses a register file with the line patterns saved from earlier files. Uses the first set of
 * patterns that reads every line that looks like a step of a register sequence.
 */
function withRemembered(
  text: string,
  { remembered = [] }: ValuesRequest,
): ParsedValues | undefined {
  for (const patterns of remembered) {
    const tried = attempt(() => examineValues(text, { patterns }));
    if (!tried.ok || tried.value.refusal) continue;
    const { content } = tried.value;
    if (content?.kind !== 'snapshot' && !content?.lostSteps)
      return { ...tried.value, answers: { patterns } };
  }
  return undefined;
}

function readValuesAndNames(text: string, request: ValuesRequest, beside?: Beside): ParsedValues {
  const { answers } = request;
  const imported = examineValues(text, answers, {}, beside);
  if (imported.refusal) return withRemembered(text, request) ?? imported;
  if (![C_TABLES.name, CHIP_FILE.name].includes(imported.format) || !imported.content)
    return imported;
  const names = attempt(() => readMap(text, { defines: answers.defines }, beside).map);
  return { ...imported, names: names.ok ? names.value : undefined };
}

function parse(request: ParseRequest): Promise<unknown> {
  if (request.as === 'chip') {
    setOwnChips(request.ownChips);
    return learnFromFiles(request.paths, request.answers);
  }
  if (request.as === 'log')
    return readInput(request.input, (text) => ({ findings: explainLog(text), ignored: [] }));
  return readInput(request.input, (text, beside, report) => {
    if (request.as === 'values') return { ...readValuesAndNames(text, request, beside), report };
    return (request.as === 'map' ? readMap : examineMap)(text, { table: request.table }, beside);
  });
}

void attemptAsync(() => parse(workerData as ParseRequest)).then((result) =>
  parentPort!.postMessage(result),
);
