import { attempt, attemptAsync, FailureError, refusal } from '@shared/base/failure';
import type { EngineCalls } from '@shared/contract/engine';
import type { Handlers, PayloadOf } from '@shared/contract/table';
import { controlValues } from '@shared/model/control';
import type { Snapshot } from '@shared/model/snapshot';
import { joinReadings, placeValue, sizeOf } from '@shared/model/value-placement';
import type { System } from '../hardware/system/system';
import { awaitSleep } from './devices/await-sleep';
import { lookForChip } from './devices/look-for-chip';
import type { Job } from './jobs/jobs';
import { Parts, type Emit } from './parts';
import { findNoise } from './read/find-noise';
import { takeSnapshot } from './read/take-snapshot';
import { describeSystem } from './receiver/describe-system';
import { inspectReceiver } from './receiver/inspect-receiver';
import { declaredTiming } from './video/declared-timing';
import { explainNoFrames } from './video/explain-no-frames';
import { measureStream, settle } from './video/measure-stream';
import { observeFrameRate } from './video/observe-frames';
import { sweptControl, sweptRegister } from './video/swept-value';
import { applySteps } from './write/apply';

export interface Engine {
  handlers: Handlers<EngineCalls>;
  /** Stops all work, and makes one attempt to undo each temporary change. */
  close(): void;
}

/** Lets udev finish with a new node's permissions before it is opened. */
const DEVICE_SETTLE_MS = 200;

async function snapshot(
  parts: Parts,
  request: PayloadOf<EngineCalls['snapshot']>,
): Promise<Snapshot> {
  const { pipelineOf } = request;
  const read = pipelineOf && attempt(() => parts.captureNodes.pipeline(pipelineOf));
  // An unreadable media pipeline fails the snapshot only if no chip's registers were asked for.
  if (read?.ok === false && request.parts.length === 0) throw new FailureError(read.failure);
  const taken = await parts.jobs.run(request.job, (job) => takeSnapshot(parts, job, request));
  if (read?.ok) taken.pipeline = read.value;
  if (!request.controls) return taken;
  request.parts.forEach(({ chip }, index) => {
    const list = attempt(() => parts.controls.listInPassing(chip));
    if (list.ok) taken.chips[index]!.controls = controlValues(list.value);
  });
  return taken;
}

export function createEngine(system: System, emit: Emit): Engine {
  const parts = new Parts(system, emit);
  const { guard, undoList, catalog, jobs, outbox, reader, writer, poller, watcher } = parts;
  const { tracer, controls, explainer, captureNodes, formats, streamer, streamStarts, sweeper } =
    parts;
  const { claims, trials, checker } = parts;
  let stopFollowing: (() => void) | undefined;
  let settling: NodeJS.Timeout | undefined;

  /**
   * Wraps the handler of a request that changes a chip. The wrapper refuses the request if the user
   * has not switched writes on, or if a sweep, a trial or a check is running.
   */
  function changing<Request, Reply>(
    work: (request: Request) => Reply,
  ): (request: Request) => Reply {
    return (request) => {
      guard.requireWritesOn();
      sweeper.requireIdle();
      trials.requireIdle();
      checker.requireIdle();
      return work(request);
    };
  }

  /** Runs a job that changes a chip for a while, with other Regscopes kept from doing the same. */
  function experiment<T>(
    { job, chip }: { job: string; chip: string },
    work: (job: Job) => Promise<T>,
  ): Promise<T> {
    return claims.during(catalog.target(chip), () => jobs.run(job, work));
  }

  function followDevices(): void {
    stopFollowing ??= system.watchDevices(() => {
      clearTimeout(settling);
      settling = setTimeout(() => attempt(() => catalog.refresh()), DEVICE_SETTLE_MS);
    });
  }

  /** Cancels all work. A cancelled job makes no further access, except to undo its changes. */
  function stopWork(): void {
    poller.stop();
    watcher.stop();
    jobs.cancelAll();
    trials.abandon();
    streamStarts.stop();
    attempt(() => tracer.stop());
  }

  function undoChanges(): Promise<void> {
    stopWork();
    return undoList.undoAll();
  }

  const handlers: Handlers<EngineCalls> = {
    scan: ({ device, opens }) => catalog.scan(device, opens),
    lookFor: (request) => lookForChip(catalog, request),
    refresh: () => catalog.refresh(),
    followDevices,
    openCard: ({ node }) => catalog.openCards([node]),
    async release() {
      await undoChanges();
      catalog.close();
      catalog.refresh();
    },
    undoChanges,
    configure: (request) => catalog.configure(request),
    keepPowered({ chip, keep }) {
      checker.requireIdle();
      tracer.inDriver(() => catalog.keepPowered(chip, keep));
    },
    poll: ({ chip, addresses, rateHz }) => poller.start(chip, addresses, rateHz),
    stopPoll: () => poller.stop(),
    samplesShown: () => outbox.shown(),
    readOnce({ chip, ...ref }) {
      const placement = placeValue(catalog.target(chip).chip, ref);
      const readings = reader.readParts(chip, placement, true);
      parts.show(chip, readings);
      return joinReadings(placement, readings);
    },
    watch: (request) => watcher.start(request),
    stopWatch: () => watcher.stop(),
    watchReceived: () => watcher.received(),
    allowWrites({ allowed }) {
      if (!allowed) parts.abandonExperiments();
      if (!allowed) checker.abandon();
      guard.writesAreOn = allowed;
    },
    checkChip: ({ chip, consents }) => guard.checkChip(catalog.target(chip).chip, consents),
    checkWrite: (request) =>
      sizeOf(guard.checkWrite(catalog.target(request.chip), request).placement),
    write: changing((request) => writer.write(request)),
    apply: changing((request) =>
      jobs.run(request.job, (job) =>
        applySteps(
          {
            targets: catalog,
            guard,
            writer,
            report: (progress) => emit({ event: 'applied', data: { job: request.job, progress } }),
          },
          job,
          request,
        ),
      ),
    ),
    findNoise: (request) => jobs.run(request.job, (job) => findNoise(reader, job, request)),
    readOverlay: ({ device }) => catalog.overlay(device).read(),
    changeOverlay({ device, change }) {
      guard.requireWritesOn();
      return catalog.overlay(device).change(change);
    },
    switchOverlay({ device, on }) {
      guard.requireWritesOn();
      catalog.overlay(device).switch(on);
    },
    snapshot: (request) => snapshot(parts, request),
    startTrace: (request) => tracer.start(request),
    stopTrace: () => tracer.stop(),
    traceProbe: changing(({ chip }) => {
      if (streamer.node !== undefined)
        throw refusal('A driver must not be unbound while it streams', 'Stop the picture first.');
      return tracer.probe(chip);
    }),
    kernelState: () => tracer.kernelState(),
    listControls: ({ chip, quietly, inPassing }) =>
      inPassing ? controls.listInPassing(chip, quietly) : controls.list(chip, quietly),
    setControl: changing(({ chip, id, value }) => controls.set(chip, id, value)),
    explainControl: changing((request) =>
      experiment(request, (job) => explainer.explain(job, request.chip, request.id)),
    ),
    checkDriver: changing((request) => experiment(request, (job) => checker.check(job, request))),
    listCaptureNodes: () => captureNodes.list(),
    describeCaptureNode: ({ node }) => captureNodes.describeOne(node),
    readPipeline: ({ nodes, opens }) => captureNodes.pipeline(nodes, { opens }),
    planFormats: ({ node, ...wish }) => tracer.inDriver(() => formats.plan(node, wish)),
    setFormats: changing(({ node, links = [], settings }) => {
      if (streamer.node !== undefined)
        throw refusal('Formats cannot be changed while streaming', 'Stop the picture first.');
      return tracer.inDriver(() => formats.set(node, { links, settings }));
    }),
    followStreamStarts: ({ nodes }) =>
      streamStarts.follow(nodes.map((node) => captureNodes.require(node).path)),
    startStream({ node }) {
      checker.requireIdle();
      return streamer.start(node);
    },
    stopStream() {
      checker.abandon();
      streamer.stop();
    },
    explainNoFrames: ({ node, seconds }) =>
      explainNoFrames(system, captureNodes, captureNodes.require(node), {
        log: streamer.logOf(node),
        seconds,
      }) ?? null,
    inspectReceiver: (request) =>
      jobs.run(request.job, (job) => inspectReceiver(parts, job, request)),
    addReceivers: () => catalog.addReceivers(),
    describeSystem: (request) => describeSystem(catalog, request),
    takeFrame: (request) => streamer.takeFrame(request),
    checkSweep: (swept) => guard.checkTemporary(catalog.target(swept.chip), swept),
    sweep: changing((request) => {
      const { chip, target, values } = request;
      return experiment(request, (job) =>
        sweeper.sweep(job, request, () =>
          'control' in target
            ? sweptControl(controls, chip, target.control)
            : sweptRegister(parts, { chip, ...target }, values),
        ),
      );
    }),
    beginTrial: changing((request) => jobs.run(request.job, (job) => trials.begin(job, request))),
    endTrial: () => trials.end(),
    noteValues: changing((request) =>
      jobs.run(request.job, (job) => trials.noteFound(job, request)),
    ),
    endSearch: () => trials.endSearch(),
    settle: ({ job: name, frames }) => jobs.run(name, (job) => settle(streamer, job, frames)),
    measureStream: (request) =>
      jobs.run(request.job, (job) => measureStream(streamer, job, request)),
    awaitSleep: ({ job: name, chip }) =>
      jobs.run(name, (job) => awaitSleep(catalog.target(chip), job)),
    declaredTiming: ({ chip }) => tracer.inDriver(() => declaredTiming(catalog, controls, chip)),
    observeFrameRate: ({ job: name, node }) =>
      jobs.run(name, (job) => observeFrameRate(system, undoList, job, captureNodes.require(node))),
    cancel: ({ job }) => jobs.cancel(job),
    reset() {
      outbox.reset();
      attempt(() => streamer.stop());
      stopWork();
      void attemptAsync(() => trials.endSearch());
      guard.writesAreOn = false;
    },
    ping: () => ({ busy: poller.busy || watcher.busy || jobs.busy }),
  };

  function close(): void {
    stopFollowing?.();
    clearTimeout(settling);
    stopWork();
    undoList.close();
    catalog.close();
  }

  return { handlers, close };
}
