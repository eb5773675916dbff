// The stream that a check runs, and the changes of format that a flip needs along its pipeline.
import { settingsToRestore } from '@shared/analysis/pipeline/plan-formats';
import { setFormatLine } from '@shared/analysis/pipeline/shell-lines';
import { attempt, FailureError } from '@shared/base/failure';
import type { Frame } from '@shared/model/picture/frame';
import { withBayerOrder, type BayerOrder } from '@shared/model/picture/layouts';
import type { PadSetting } from '@shared/model/pipeline/schema';
import { receiverOf } from '@shared/model/receivers/receivers';
import type { Executor } from '../../hardware/system/executor';
import { persistently } from '../../hardware/system/steps';
import { UndoOverruled, type Undo, type UndoList } from '../guard/undo-list';
import type { CaptureNodes } from '../video/capture-nodes';
import type { Formats } from '../video/formats';
import { nextFrame, pixelsFor, skipFrames } from '../video/next-frame';
import type { Streamer } from '../video/streamer';
import { runSaved } from './found-state';
import type { Sensor } from './sensor';

/** Sensors apply a new value up to three frames late, and one more may be under way. */
const SETTLING_FRAMES = 4;
/** An odd number, so that the frame intervals have a median. */
const TIMED_FRAMES = 7;

export interface StreamDependencies {
  captureNodes: CaptureNodes;
  formats: Formats;
  streamer: Streamer;
  undoList: UndoList;
}

export class TestStream {
  private readonly undos: Undo[] = [];

  constructor(
    private readonly dependencies: StreamDependencies,
    private readonly executor: Executor,
    private readonly sensor: Sensor,
    private readonly node: string,
  ) {}

  /** Starts the stream, and waits for its first frame. Throws if none comes. */
  async start(): Promise<void> {
    await this.sensor.pause(0);
    this.dependencies.streamer.start(this.node);
    if (!(await nextFrame(this.dependencies.streamer, this.sensor.pause)))
      throw new FailureError({ cause: `No frame came from ${this.node}` });
  }

  stop(): void {
    this.dependencies.streamer.stop();
  }

  /** Whether the pipeline may drop frames without a gap in their sequence numbers. */
  mayMissFrames(): boolean {
    const { captureNodes } = this.dependencies;
    const { entities } = captureNodes.pipeline([this.node], { opens: true });
    const skips = entities.some(
      ({ pads }) => new Set(pads.flatMap(({ interval }) => interval ?? [])).size > 1,
    );
    return skips || receiverOf(captureNodes.require(this.node)).numbersOnlyBuffers === true;
  }

  /** The frames per second, once a change has taken effect. Undefined if the frames stop. */
  async frameRate(): Promise<number | undefined> {
    const { streamer } = this.dependencies;
    const intervals: number[] = [];
    for (let skipped = SETTLING_FRAMES; intervals.length < TIMED_FRAMES; skipped = 1) {
      if (!(await skipFrames(streamer, this.sensor.pause, skipped))) return undefined;
      if (streamer.intervalMs === undefined)
        throw new FailureError({ cause: "The receiver's frames have no usable timestamps" });
      intervals.push(streamer.intervalMs);
    }
    return 1000 / intervals.sort((a, b) => a - b)[TIMED_FRAMES >> 1]!;
  }

  /** A whole frame, once a change has taken effect. */
  async frame(): Promise<Frame> {
    const { streamer } = this.dependencies;
    const { pause } = this.sensor;
    const frame =
      (await skipFrames(streamer, pause, SETTLING_FRAMES)) &&
      (await nextFrame(streamer, pause, pixelsFor({})));
    if (!frame) throw new FailureError({ cause: 'The frames stopped' });
    if (frame.isDamaged)
      throw new FailureError({
        cause: 'The frames are damaged',
        cure: 'Check the formats along the pipeline.',
      });
    return frame;
  }

  /** Gives the rest of the pipeline the sensor's present format, whose order is `order`, until `restore`. */
  carryFormat(order: BayerOrder): void {
    const { captureNodes, formats, undoList } = this.dependencies;
    const { node, sensor } = this;
    const read = (): ReturnType<CaptureNodes['pipeline']> =>
      captureNodes.pipeline([node], { opens: true });
    const earlier = read();
    const own = earlier.entities.find((entity) => entity.node === sensor.port.node)?.name;
    const ofOthers = (settings: PadSetting[]): PadSetting[] =>
      settings.filter(({ entity }) => entity !== own);
    // A receiver that is not set up through its links learns the order only from its pixel format.
    const stored = earlier.entities.find((entity) => entity.node === node)?.pads[0]?.format?.code;
    const reordered = attempt(() =>
      sensor.inDriver(() => formats.plan(node, { fourcc: withBayerOrder(stored ?? '', order) })),
    );
    const plan = reordered.ok ? reordered.value : sensor.inDriver(() => formats.plan(node, {}));
    const changed = ofOthers(plan.undo.settings);
    if (changed.length === 0) return;
    const saved = formats.save(earlier, changed);
    const undo = undoList.add({
      kind: 'mode',
      leftover: {
        subject: `The pipeline of ${node}`,
        earlier: 'its earlier formats',
        mend: changed.map((setting) => setFormatLine(earlier, setting, true)).join('; '),
      },
      undo: () => {
        for (const steps of saved) runSaved(this.executor, steps);
        if (ofOthers(settingsToRestore(earlier, read())).length > 0)
          throw new UndoOverruled({ cause: 'A driver keeps another format' });
      },
      cleanups: [{ closesFiles: true }, ...saved.map(persistently)],
    });
    this.undos.unshift(undo);
    const { failure } = sensor.inDriver(() =>
      formats.set(node, { links: [], settings: ofOthers(plan.changes) }),
    );
    if (failure) throw new FailureError(failure);
  }

  /** Stops the stream and puts the pipeline's formats back. Returns false if that failed. */
  async restore(): Promise<boolean> {
    this.stop();
    let isRestored = true;
    for (const undo of this.undos) if (await undo.restore()) isRestored = false;
    return isRestored;
  }
}
