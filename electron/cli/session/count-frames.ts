import { attemptAsync, type Failure, FailureError } from '@shared/base/failure';
import type { FrameFormat } from '@shared/model/picture/frame';
import { FrameCounter, noFrames } from '@shared/model/picture/frame-counter';
import { tell } from '../terminal/output';
import { startProgress } from '../terminal/progress-line';
import type { Session } from './session';

interface Counting {
  count: number;
  /** The longest time to wait for a frame. */
  timeoutSeconds: number;
}

interface Counted<T> {
  format: FrameFormat;
  counter: FrameCounter;
  /** The result of the `work` callback. Unset if a signal interrupted the stream. */
  result?: T;
}

/**
 * Streams until `count` frames have arrived or a signal is received. After the last frame, runs
 * `work` while the stream is still on. The timeout for a frame holds until it calls `stopWaiting`.
 */
export async function countFrames<T>(
  session: Session,
  node: string,
  { count, timeoutSeconds }: Counting,
  work: (format: FrameFormat, stopWaiting: () => void) => Promise<T> | undefined,
): Promise<Counted<T>> {
  const { engine, interruption, lost } = session;
  const counter = new FrameCounter();
  const showProgress = startProgress();
  let finish: () => void;
  let fail: (failure: Failure) => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const failed = new Promise<never>(
    (_resolve, reject) => (fail = (failure) => reject(new FailureError(failure))),
  );
  // Avoid an unhandled rejection if the stream fails before anything awaits this promise.
  failed.catch(() => undefined);
  let silence: NodeJS.Timeout | undefined;
  session.onEvent = ({ event, data }) => {
    if (event !== 'streamed') return;
    for (const tick of data.ticks.slice(0, count - counter.frames)) counter.add(tick);
    showProgress(`${counter.frames} of ${count} frames`);
    silence?.refresh();
    if (counter.frames === count) finish();
    if (data.failure) fail(data.failure);
  };
  interruption.handleWith(() => finish());
  const format = await engine.call('startStream', { node });
  tell(`streaming from ${node}, which no other program can do meanwhile`);
  try {
    const giveUp = async (): Promise<void> => {
      const known = await attemptAsync(() =>
        engine.call('explainNoFrames', { node, seconds: timeoutSeconds }),
      );
      fail((known.ok && known.value) || noFrames(node, timeoutSeconds));
    };
    silence = setTimeout(() => void giveUp(), timeoutSeconds * 1000);
    await Promise.race([finished, failed, lost]);
    if (interruption.status !== undefined) return { format, counter };
    const stopWaiting = (): void => {
      clearTimeout(silence);
      silence = undefined;
      // From here on, the progress of `work` is shown instead of the frame count.
      session.onEvent = ({ event, data }) =>
        event === 'streamed' && data.failure && fail(data.failure);
    };
    return { format, counter, result: await Promise.race([work(format, stopWaiting), failed]) };
  } finally {
    clearTimeout(silence);
    session.onEvent = undefined;
    await engine.send('stopStream', {});
  }
}
