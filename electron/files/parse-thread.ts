// Runs on a thread of its own, so that a large file never holds up the window.
import { parentPort, workerData } from 'node:worker_threads';
import { attemptAsync } from '@shared/base/failure';
import { readMap } from '@shared/formats/maps/read-map';
import { readValues } from '@shared/formats/read-values';
import type { ParseRequest } from './parse-off-thread';
import { readInput } from './read-file';

const request = workerData as ParseRequest;

void attemptAsync<unknown>(() =>
  request.as === 'map'
    ? readInput(request.input, readMap)
    : readInput(request.input, (text) => readValues(text, request.answers)),
).then((result) => parentPort!.postMessage(result));
