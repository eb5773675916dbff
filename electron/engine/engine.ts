import { attempt } from '@shared/base/failure';
import type { EngineCalls, EngineEvent } from '@shared/contract/engine';
import type { Handlers } from '@shared/contract/table';
import type { Reading } from '@shared/model/reading';
import { joinReadings, placeValue } from '@shared/model/value-placement';
import type { System } from '../hardware/system';
import { applySteps } from './apply';
import { Catalog } from './catalog';
import { findNoise } from './find-noise';
import { Jobs } from './jobs';
import { lookForChip } from './look-for-chip';
import { Outbox } from './outbox';
import { Poller } from './poller';
import { readParts } from './read-pass';
import { takeSnapshot } from './take-snapshot';
import { Watcher } from './watcher';
import { Writer } from './writer';

export interface Engine {
  handlers: Handlers<EngineCalls>;
  /** Stops all work and leaves the hardware as it was found. */
  close(): void;
}

/** Lets udev finish with a new node's permissions before it is opened. */
const DEVICE_SETTLE_MS = 200;

export function createEngine(system: System, emit: (event: EngineEvent) => void): Engine {
  const catalog = new Catalog(system, (data) => {
    emit({ event: 'inventory', data });
    watcher.review();
  });
  const outbox = new Outbox((data) => emit({ event: 'samples', data }));
  const jobs = new Jobs((data) => emit({ event: 'progress', data }));
  const poller = new Poller(catalog, outbox);
  const writer = new Writer(catalog, show);
  const watcher: Watcher = new Watcher(catalog, (data) => emit({ event: 'watched', data }));
  let stopFollowing: (() => void) | undefined;
  let settling: NodeJS.Timeout | undefined;

  function followDevices(): void {
    stopFollowing ??= system.watchDevices(() => {
      clearTimeout(settling);
      settling = setTimeout(() => attempt(() => catalog.refresh()), DEVICE_SETTLE_MS);
    });
  }

  function show(chip: string, readings: Reading[]): void {
    outbox.add(chip, readings);
    outbox.flush();
  }

  function stopWork(): void {
    poller.stop();
    watcher.stop();
    jobs.cancelAll();
  }

  const handlers: Handlers<EngineCalls> = {
    scan: ({ device, opens }) => catalog.scan(device, opens),
    lookFor: (request) => lookForChip(catalog, request),
    refresh: () => catalog.refresh(),
    followDevices,
    openCard: ({ node }) => catalog.openCards([node]),
    release() {
      stopWork();
      catalog.release();
    },
    configure: (request) => catalog.configure(request),
    keepPowered: ({ chip, keep }) => catalog.keepPowered(chip, keep),
    poll: ({ chip, addresses, rateHz }) => poller.start(chip, addresses, rateHz),
    stopPoll: () => poller.stop(),
    samplesShown: () => outbox.shown(),
    readOnce({ chip, ...ref }) {
      const placement = placeValue(catalog.target(chip).chip, ref);
      const readings = readParts(catalog, chip, placement, true);
      show(chip, readings);
      return joinReadings(placement, readings);
    },
    watch: (request) => watcher.start(request),
    stopWatch: () => watcher.stop(),
    watchReceived: () => watcher.received(),
    allowWrites({ allowed }) {
      writer.allowed = allowed;
    },
    write: (request) => writer.write(request),
    apply: (request) => jobs.run(request.job, (job) => applySteps(catalog, writer, job, request)),
    findNoise: (request) => jobs.run(request.job, (job) => findNoise(catalog, job, request)),
    readOverlay: ({ device }) => catalog.overlay(device).read(),
    changeOverlay({ device, change }) {
      writer.requireAllowed();
      return catalog.overlay(device).change(change);
    },
    switchOverlay({ device, on }) {
      writer.requireAllowed();
      catalog.overlay(device).switch(on);
    },
    snapshot: (request) => jobs.run(request.job, (job) => takeSnapshot(catalog, job, request)),
    cancel: ({ job }) => jobs.cancel(job),
    reset() {
      stopWork();
      writer.allowed = false;
      outbox.shown();
    },
    ping: () => ({ busy: poller.busy || watcher.busy || jobs.busy }),
  };

  function close(): void {
    stopFollowing?.();
    clearTimeout(settling);
    stopWork();
    catalog.close();
  }

  return { handlers, close };
}
