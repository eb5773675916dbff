import { setTimeout as delay } from 'node:timers/promises';
import { receiverAsText } from '@shared/analysis/logs/receiver-text';
import { attemptAsync, type Failure } from '@shared/base/failure';
import { shellWord } from '@shared/formats/code/shell';
import { pickNode } from '../session/pick-node';
import type { Session } from '../session/session';
import { cureText, failureText } from '../terminal/failure-text';
import { EXIT, print, printJson, tell } from '../terminal/output';
import type { DefineCommand } from './command';

interface ReceiverOptions {
  stream?: boolean;
  status?: boolean;
}

/** Jetson's receiver is the slowest to report that no frame has come, after 2.5 s. */
const STREAM_SECONDS = 3;

function tellFailure({ fix, ...failure }: Failure): void {
  // The usual advice for a stream's failure is to run this very command.
  tell(failureText(fix === 'showReceiver' ? failure : { ...failure, fix }));
}

/** Streams for a while, and leaves the stream on. Returns why it failed, if it did. */
async function streamBriefly(session: Session, node: string): Promise<Failure | undefined> {
  let frames = 0;
  let failure: Failure | undefined;
  session.onEvent = ({ event, data }) => {
    if (event !== 'streamed') return;
    frames += data.ticks.length;
    failure ??= data.failure;
  };
  const started = await attemptAsync(() => session.engine.call('startStream', { node }));
  if (!started.ok) return started.failure;
  tell(`streaming from ${node}, which no other program can do meanwhile`);
  await delay(STREAM_SECONDS * 1000);
  tell(`frames in ${STREAM_SECONDS} s: ${frames}`);
  return failure;
}

async function receiver(session: Session, { stream, status }: ReceiverOptions): Promise<number> {
  const { engine, options } = session;
  const node = await pickNode(session);
  const streamFailure = stream ? await streamBriefly(session, node) : undefined;
  if (streamFailure) tellFailure(streamFailure);
  const report = await engine.call('inspectReceiver', {
    job: 'receiver',
    node,
    withStatus: status,
  });
  await engine.send('stopStream', {});
  if (options.json) {
    const unread = report.unread.map((failure) => ({
      cause: failure.cause,
      errno: failure.errno,
      cure: cureText(failure),
    }));
    printJson({ ...report, unread });
  } else {
    print(receiverAsText(report));
    for (const failure of report.unread) tell(failureText(failure));
    for (const name of report.registerChips)
      tell(`its registers: regscope dump ${shellWord(name)} --keep-streaming`);
  }
  return streamFailure || report.since === undefined ? EXIT.failed : EXIT.ok;
}

export const define: DefineCommand = (command, { run }) =>
  command
    .description("show what a node's receiver has logged and counted, and what that points to")
    .option('--stream', 'stream for a moment, which locks other programs out, and report on that')
    .option(
      '--status',
      "also ask the drivers for their status, which can clear a chip's error flags",
    )
    .action((own: ReceiverOptions) => run((session) => receiver(session, own)));
