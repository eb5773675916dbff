import { attempt } from '@shared/base/failure';
import type { EngineEvents } from '@shared/contract/engine';
import type { FrameTick } from '@shared/model/picture/frame-counter';
import type { System } from '../../hardware/system/system';
import type { UndoList } from '../guard/undo-list';
import { followBuffers, type BufferEvents } from './buffer-events';

const READ_EVERY_MS = 200;
/** A stream's first dequeued frame has a number below this, even if its driver skips a few. */
const EARLY_FRAMES = 8;
/** The two fields of a frame share a number, so an equal number is a start only after a pause. */
const PAUSE_MS = 1000;

/** Whether a frame is the first of a stream. Drivers number the frames of each stream from 0. */
function startsStream(frame: FrameTick, previous: FrameTick | undefined): boolean {
  if (!previous) return frame.sequence < EARLY_FRAMES;
  if (frame.sequence !== previous.sequence) return frame.sequence < previous.sequence;
  return frame.timeMs - previous.timeMs > PAUSE_MS;
}

/** Reports when another program starts a stream, which is known once it takes its first frame. */
export class StreamStarts {
  private events?: BufferEvents;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly system: System,
    private readonly undoList: UndoList,
    private readonly send: (event: EngineEvents['streamStarted']) => void,
  ) {}

  follow(nodes: string[]): void {
    this.stop();
    if (nodes.length === 0) return;
    const events = (this.events = followBuffers(this.system, this.undoList, nodes));
    const latest = new Map<string, FrameTick>();
    this.timer = setInterval(() => {
      const taken = attempt(() => events.take());
      if (!taken.ok) {
        this.stop();
        return this.send({ failure: taken.failure });
      }
      const started = new Set<string>();
      for (const frame of taken.value) {
        if (startsStream(frame, latest.get(frame.node))) started.add(frame.node);
        latest.set(frame.node, frame);
      }
      for (const node of started) this.send({ node });
    }, READ_EVERY_MS);
  }

  stop(): void {
    clearInterval(this.timer);
    void this.events?.undo.restore();
    this.events = undefined;
  }
}
