// Gathers what the kernel shows about a receiver. Unless asked for a status, it touches no hardware.
import {
  explainCameraLog,
  receiversOf,
  traceEventsOf,
  type Camera,
  type PlacedLine,
} from '@shared/analysis/logs/camera-log';
import { attempt, attemptAsync, refusal, type Failure } from '@shared/base/failure';
import type {
  DriverStatus,
  InterruptCount,
  LogRecord,
  ReceiverReport,
} from '@shared/model/receivers/receiver-report';
import { readInterrupts, type Interrupt } from '../../hardware/reports/interrupts';
import { withKernelLog, type KernelLog } from '../../hardware/reports/kernel-log';
import { isAtNodes, listMappedDevices } from '../../hardware/sysfs/mapped-devices';
import { steadyMs } from '../../hardware/system/clock';
import type { System } from '../../hardware/system/system';
import type { Catalog } from '../devices/catalog';
import { chipNameOf } from '../discovery/attach-receivers';
import type { UndoList } from '../guard/undo-list';
import type { Job } from '../jobs/jobs';
import { openInstance } from '../trace/open-instance';
import type { Tracer } from '../trace/tracer';
import { cameraPathOf, type CameraPath } from '../devices/camera-path';
import type { CaptureNodes } from '../video/capture-nodes';
import type { Streamer } from '../video/streamer';
import { logStatus, obstacleToAsking } from './log-status';

const SAMPLE_MS = 500;

interface Dependencies {
  catalog: Pick<Catalog, 'system' | 'descriptors'>;
  captureNodes: CaptureNodes;
  streamer: Streamer;
  tracer: Tracer;
  undoList: UndoList;
}

/** Collects the failures of a report's parts, so that none stops the others. */
class Unread {
  readonly failures: Failure[] = [];

  add(failure: Failure): void {
    if (!this.failures.some(({ cause }) => cause === failure.cause)) this.failures.push(failure);
  }

  orNothing<T>(read: () => T[]): T[] {
    const result = attempt(read);
    if (!result.ok) this.add(result.failure);
    return result.ok ? result.value : [];
  }
}

function askDrivers(
  { catalog: { system, descriptors }, streamer, tracer }: Dependencies,
  { nodes }: CameraPath,
  unread: Unread,
): DriverStatus[] {
  const isStreaming = streamer.node === nodes[0]!.path;
  // The video node comes last, since its driver may ask the chips too, which clears their flags.
  return nodes.toReversed().flatMap((node) => {
    const obstacle = obstacleToAsking(system, node, isStreaming);
    if (!obstacle)
      return unread.orNothing(() => [tracer.inDriver(() => logStatus(descriptors, node))]);
    unread.add(obstacle);
    return [];
  });
}

function readDebugFiles(
  system: System,
  camera: Camera,
  withActive: boolean,
  unread: Unread,
): PlacedLine[] {
  return camera.devices.flatMap(({ driver, device }) => {
    const files = receiversOf({ devices: [{ driver, device }] })
      .flatMap(({ debugFiles = [] }) => debugFiles)
      .filter((file) => (withActive || !file.isActive) && (file.driver?.test(driver) ?? true));
    return files.flatMap(({ path }) => {
      const text = system.readText(path.replace('DEVICE', () => device));
      if (text === undefined)
        unread.add({
          cause: `The driver's own files on ${device} could not be read`,
          cure: 'That needs root, a mounted debugfs, and a version of the driver that has them.',
        });
      return (text?.split('\n') ?? []).map((line) => ({
        text: `${driver} ${device}: ${path.split('/').at(-1)!} ${line}`,
        where: "the driver's own file, which may count earlier streams too",
      }));
    });
  });
}

function ownInterrupts(system: System, camera: Camera): Interrupt[] {
  const names = camera.devices.flatMap(({ driver, device }) => [driver, device]);
  const isOwn = (handler: string): boolean =>
    names.includes(handler) ||
    receiversOf(camera).some(({ interrupts }) => interrupts?.test(handler));
  return readInterrupts(system).filter(({ handlers }) => handlers.some(isOwn));
}

async function countInterrupts(job: Job, read: () => Interrupt[]): Promise<InterruptCount[]> {
  const [earlier, startMs] = [read(), steadyMs()];
  if (earlier.length === 0) return [];
  await job.pause(0, 1, SAMPLE_MS);
  const [later, withinMs] = [read(), Math.round(steadyMs() - startMs)];
  return later.flatMap(({ number, handlers, total }) => {
    const before = earlier.find((each) => each.number === number);
    return before
      ? { number, name: handlers.join(', '), total, recent: total - before.total, withinMs }
      : [];
  });
}

/** Records a receiver's error events for a moment. They come only while something streams. */
async function watchEvents(
  { catalog, undoList }: Dependencies,
  job: Job,
  camera: Camera,
): Promise<PlacedLine[]> {
  const events = traceEventsOf(camera);
  if (events.length === 0) return [];
  const { instance, undo } = openInstance(catalog.system, undoList);
  try {
    instance.prepare(false);
    if (instance.followEvents(events) === 0)
      throw refusal(`This kernel lacks the receiver's trace events, such as ${events[0]!}`);
    await job.pause(0, 1, SAMPLE_MS);
    const where = `${SAMPLE_MS} ms of the receiver's trace events`;
    return instance
      .read()
      .split('\n')
      .map((text) => ({ text, where }));
  } finally {
    void undo.restore();
  }
}

function registerChipsOf(system: System, { nodes }: CameraPath): string[] {
  return listMappedDevices(system)
    .filter((device) => isAtNodes(device, nodes))
    .map(chipNameOf);
}

function contentOf(log: KernelLog): { records: LogRecord[]; hasLostRecords: boolean } {
  return { records: log.read(), hasLostRecords: log.hasLostRecords };
}

export async function inspectReceiver(
  parts: Dependencies,
  job: Job,
  { node, withStatus = false }: { node: string; withStatus?: boolean },
): Promise<ReceiverReport> {
  const { system } = parts.catalog;
  const camera = cameraPathOf(system, parts.captureNodes.require(node));
  const unread = new Unread();
  const interrupts = await countInterrupts(job, () =>
    unread.orNothing(() => ownInterrupts(system, camera)),
  );
  const traced = await attemptAsync(() => watchEvents(parts, job, camera));
  await job.pause(1, 1);
  if (!traced.ok) unread.add(traced.failure);
  const statuses = withStatus ? askDrivers(parts, camera, unread) : undefined;
  // The log is read after the drivers have answered, so that their answers are decoded too.
  const ofStream = parts.streamer.logOf(node);
  const log = attempt(() =>
    ofStream ? contentOf(ofStream) : withKernelLog(system, 'boot', contentOf),
  );
  if (!log.ok) unread.add(log.failure);
  const otherLines = [
    ...readDebugFiles(system, camera, withStatus, unread),
    ...(traced.ok ? traced.value : []),
  ];
  return {
    node,
    devices: camera.devices.map(({ driver, device }) =>
      driver === device ? device : `${driver} ${device}`.trim(),
    ),
    isKnown: receiversOf(camera).length > 0,
    since: log.ok ? (ofStream ? 'stream' : 'boot') : undefined,
    hasLostRecords: log.ok && log.value.hasLostRecords,
    hasNeighbour: camera.hasNeighbour,
    ...explainCameraLog(camera, log.ok ? log.value.records : [], otherLines),
    interrupts,
    registerChips: registerChipsOf(system, camera),
    statuses,
    unread: unread.failures,
  };
}
