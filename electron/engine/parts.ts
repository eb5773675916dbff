import type { EngineEvent, LinkEvent } from '@shared/contract/engine';
import type { Reading } from '@shared/model/reading';
import type { System } from '../hardware/system/system';
import { Checker } from './check/checker';
import { Controls } from './controls/controls';
import { Explainer } from './controls/explainer';
import { Catalog } from './devices/catalog';
import { ChipClaims } from './devices/chip-claims';
import { UndoList } from './guard/undo-list';
import { WriteGuard } from './guard/write-guard';
import { Jobs } from './jobs/jobs';
import { Outbox } from './read/outbox';
import { Poller } from './read/poller';
import { Reader } from './read/reader';
import { Tracer } from './trace/tracer';
import { CaptureNodes } from './video/capture-nodes';
import { Formats } from './video/formats';
import { StreamStarts } from './video/stream-starts';
import { Streamer } from './video/streamer';
import { Sweeper } from './video/sweeper';
import { Watcher } from './watch/watcher';
import { Trials } from './write/trials';
import { Writer } from './write/writer';

export type Emit = (event: EngineEvent | LinkEvent) => void;

/** Creates the components of one engine, and passes each its dependencies. */
export class Parts {
  readonly guard = new WriteGuard();
  readonly claims: ChipClaims;
  readonly undoList: UndoList;
  readonly catalog: Catalog;
  readonly jobs: Jobs;
  readonly outbox: Outbox;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly poller: Poller;
  readonly watcher: Watcher;
  readonly tracer: Tracer;
  readonly controls: Controls;
  readonly explainer: Explainer;
  readonly captureNodes: CaptureNodes;
  readonly formats: Formats;
  readonly streamer: Streamer;
  readonly streamStarts: StreamStarts;
  readonly sweeper: Sweeper;
  readonly trials: Trials;
  readonly checker: Checker;

  constructor(system: System, emit: Emit) {
    this.claims = new ChipClaims(system);
    const undoList = (this.undoList = new UndoList(system.executor, {
      pending: (data) => emit({ event: 'pending', data }),
      left: (data) => emit({ event: 'left', data }),
    }));
    const catalog = (this.catalog = new Catalog(system, undoList, {
      changed: (data) => emit({ event: 'inventory', data }),
      rebuilt: () => this.watcher.review(),
      withdrawn: () => this.watcher.reviewNow(),
    }));
    this.jobs = new Jobs((data) => emit({ event: 'progress', data }));
    this.outbox = new Outbox((data) => emit({ event: 'samples', data }));
    this.reader = new Reader(catalog);
    this.writer = new Writer(this.guard, this.reader, (...shown) => this.show(...shown));
    this.poller = new Poller(this.reader, this.outbox);
    this.watcher = new Watcher(catalog, system.executor, (data) =>
      emit({ event: 'watched', data }),
    );
    this.tracer = new Tracer(catalog, undoList, (data) => emit({ event: 'traced', data }));
    this.controls = new Controls(catalog, this.tracer, undoList);
    this.explainer = new Explainer(this);
    this.captureNodes = new CaptureNodes(catalog);
    this.formats = new Formats(catalog.descriptors, this.captureNodes);
    this.streamer = new Streamer({
      catalog,
      undoList,
      nodes: this.captureNodes,
      inDriver: (work) => this.tracer.inDriver(work),
      willStop: () => this.abandonExperiments(),
      send: (data) => emit({ event: 'streamed', data }),
    });
    this.streamStarts = new StreamStarts(system, undoList, (data) => {
      // The trace also shows the frames of Regscope's own stream.
      const isOwn = data.node === this.streamer.node || this.checker.isRunning;
      if (data.failure ?? !isOwn) emit({ event: 'streamStarted', data });
    });
    this.sweeper = new Sweeper(this.streamer);
    this.trials = new Trials(this);
    this.checker = new Checker(this);
  }

  /** Ends a sweep or a trial, and puts back what it has changed. */
  abandonExperiments(): void {
    this.sweeper.abandon();
    this.trials.abandon();
  }

  /** Sends values to the window now, without waiting for it to acknowledge the previous batch. */
  show(chip: string, readings: Reading[]): void {
    this.outbox.add(chip, readings);
    this.outbox.flush();
  }
}
