import { explainFailedStart } from '@shared/analysis/pipeline/check';
import { attempt, FailureError, refusal, type Failure } from '@shared/base/failure';
import type { EngineEvents, FrameRequest } from '@shared/contract/engine';
import type { Frame, FrameFormat } from '@shared/model/picture/frame';
import { intervalBetween, type FrameTick } from '@shared/model/picture/frame-counter';
import { receiverOf } from '@shared/model/receivers/receivers';
import { CaptureQueue } from '../../hardware/v4l2/capture-queue';
import { KernelLog } from '../../hardware/reports/kernel-log';
import { steadyMs } from '../../hardware/system/clock';
import { explainCapture } from '../../hardware/v4l2/explain-capture';
import type { CaptureLoop } from '../../hardware/system/capture-loop';
import type { DeviceNode } from '../../hardware/sysfs/nodes';
import { devicesStreamedBy, explainFromLog } from '../devices/camera-path';
import type { CaptureNodes } from './capture-nodes';
import type { Catalog } from '../devices/catalog';
import type { Undo, UndoList } from '../guard/undo-list';
import { excerptOf, frameFormatOf } from './frame-excerpt';

const BATCH_MS = 40;
/** The errnos with which drivers refuse to stream when pad formats or links do not match. */
const PIPELINE_ERRNOS = ['EPIPE', 'EINVAL', 'ENOLINK'];

interface Dependencies {
  catalog: Pick<Catalog, 'system' | 'noteStream' | 'noteStreamEnding'>;
  undoList: UndoList;
  nodes: CaptureNodes;
  /** Wraps a call into a driver, so that a trace attributes its bus accesses to the driver. */
  inDriver: <T>(work: () => T) => T;
  /** Called just before the stream stops, while the sensor still has power. */
  willStop: () => void;
  send: (batch: EngineEvents['streamed']) => void;
}

/** Runs the engine's video stream. Only one stream runs at a time. */
export class Streamer {
  /** The time between the two most recent frames. */
  intervalMs?: number;
  /** When the last frame arrived, on the `steadyMs` clock. */
  lastFrameAt = 0;
  private running?: {
    node: string;
    queue: CaptureQueue;
    captureLoop: CaptureLoop;
    undo: Undo;
    log: KernelLog;
  };
  private ticks: FrameTick[] = [];
  private last?: FrameTick;
  private batchTimer?: NodeJS.Timeout;

  constructor(private readonly dependencies: Dependencies) {}

  /** The node that is streaming, if any. */
  get node(): string | undefined {
    return this.running?.node;
  }

  /** The kernel's log since the stream from `node` started, if that stream is running. */
  logOf(node: string): KernelLog | undefined {
    return this.node === node ? this.running?.log : undefined;
  }

  start(node: string): FrameFormat {
    const { catalog, nodes, inDriver, undoList } = this.dependencies;
    const device = nodes.require(node);
    this.stop();
    const log = new KernelLog(catalog.system, 'now');
    const started = attempt(() => inDriver(() => this.open(device)));
    if (!started.ok) {
      const failure = this.explain(device, started.failure, log);
      log.close();
      throw new FailureError(failure);
    }
    const queue = started.value;
    const listener = {
      filled: (tick: FrameTick) => this.note(tick),
      failed: (errno: number) => {
        const failure = explainCapture(node, 'stream', errno);
        this.stop(explainFromLog(catalog.system, device, log, failure) ?? failure);
      },
    };
    // The kernel stops a stream when its process ends, so no cleanup is needed if we are killed.
    const undo = undoList.add({ kind: 'stream', undo: () => this.stop() });
    this.running = {
      node,
      queue,
      captureLoop: catalog.system.executor.startCapture(queue, listener),
      undo,
      log,
    };
    catalog.noteStream(receiverOf(device).power ? nodes.describeOne(node).chips : [], () =>
      devicesStreamedBy(catalog.system, device),
    );
    return frameFormatOf(queue.format);
  }

  stop(failure?: Failure): void {
    if (!this.running) return;
    const { catalog, inDriver, willStop } = this.dependencies;
    const { queue, captureLoop, undo, log } = this.running;
    willStop();
    catalog.noteStreamEnding();
    undo.forget();
    this.running = this.last = this.intervalMs = undefined;
    log.close();
    captureLoop.stop();
    inDriver(() => {
      queue.stop();
      queue.close();
    });
    this.flush(failure);
    catalog.noteStream([]);
  }

  /**
   * Waits for the next frame, and returns null if the stream ends first. Without `request`, no
   * pixels are copied.
   */
  async takeFrame(request?: FrameRequest): Promise<Frame | null> {
    if (!this.running) return null;
    const { queue, captureLoop } = this.running;
    let frame: Omit<Frame, 'data'> | undefined;
    const data = await captureLoop.take((buffer) => {
      const { stretches, ...rest } = excerptOf(
        queue.format,
        buffer,
        request ?? {},
        captureLoop.frameBytes,
      );
      frame = rest;
      return request ? stretches : [];
    });
    return data ? { ...frame!, data } : null;
  }

  requireRunning(): void {
    if (!this.running) throw refusal('Nothing is streaming', 'Start the picture first.');
  }

  private open(node: DeviceNode): CaptureQueue {
    const queue = new CaptureQueue(this.dependencies.catalog.system, node);
    try {
      queue.start();
    } catch (error) {
      queue.close();
      throw error;
    }
    return queue;
  }

  private explain(device: DeviceNode, failure: Failure, log: KernelLog): Failure {
    const { catalog, nodes } = this.dependencies;
    const [{ path }, { errno = '' }] = [device, failure];
    const withLog = (plain: Failure): Failure =>
      explainFromLog(catalog.system, device, log, plain) ?? plain;
    if (!PIPELINE_ERRNOS.includes(errno)) return withLog(failure);
    const named = attempt(() =>
      explainFailedStart(nodes.pipeline([path], { opens: true }), path, errno),
    );
    if (!named.ok) return withLog(failure);
    const cure = `No mismatch was found in the pipeline, so the driver may have a restriction of its own. ${failure.cure ?? ''}`;
    return named.value ?? withLog({ ...failure, cure });
  }

  private note(tick: FrameTick): void {
    this.intervalMs = (this.last && intervalBetween(this.last, tick)) ?? this.intervalMs;
    this.last = tick;
    this.lastFrameAt = steadyMs();
    this.ticks.push(tick);
    this.batchTimer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  private flush(failure?: Failure): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    const ticks = this.ticks.splice(0).sort((a, b) => a.timeMs - b.timeMs);
    if (ticks.length > 0 || failure) this.dependencies.send({ ticks, failure });
  }
}
