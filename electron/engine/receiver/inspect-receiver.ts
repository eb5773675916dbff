// Gathers what the kernel shows about a receiver. Unless asked for a status, it touches no hardware.
import {
  explainCameraLog,
  receiversOf,
  type Camera,
  type PlacedLine,
} from '@shared/analysis/logs/camera-log';
import { attempt, type Failure } from '@shared/base/failure';
import {
  INTERRUPT_SAMPLE_MS,
  type DriverStatus,
  type InterruptCount,
  type ReceiverReport,
} from '@shared/model/receivers/receiver-report';
import { readInterrupts, type Interrupt } from '../../hardware/reports/interrupts';
import { withKernelLog } from '../../hardware/reports/kernel-log';
import type { System } from '../../hardware/system/system';
import type { Catalog } from '../devices/catalog';
import type { Job } from '../jobs/jobs';
import type { Tracer } from '../trace/tracer';
import { cameraPathOf, type CameraPath } from '../video/camera-path';
import type { CaptureNodes } from '../video/capture-nodes';
import type { Streamer } from '../video/streamer';
import { logStatus, needsStream } from './log-status';

const DEBUGFS = '/sys/kernel/debug';

interface Dependencies {
  catalog: Pick<Catalog, 'system' | 'descriptors'>;
  captureNodes: CaptureNodes;
  streamer: Streamer;
  tracer: Tracer;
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
  { catalog: { descriptors }, streamer, tracer }: Dependencies,
  { nodes }: CameraPath,
  unread: Unread,
): DriverStatus[] {
  return nodes.flatMap((node) => {
    if (streamer.node === nodes[0]!.path || !needsStream(descriptors, node))
      return unread.orNothing(() => [tracer.inDriver(() => logStatus(descriptors, node))]);
    unread.add({
      cause: "The receiver's own drivers were not asked for their status",
      cure: 'They may read registers that have a clock only during a stream.',
      fix: 'streamFirst',
    });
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
      .filter(({ isActive }) => withActive || !isActive);
    return files.flatMap(({ path }) => {
      const text = system.readText(`${DEBUGFS}/${path.replace('DEVICE', () => device)}`);
      if (text === undefined)
        unread.add({
          cause: `The files of ${device} in debugfs could not be read`,
          cure: `That needs root, debugfs at ${DEBUGFS}, and a version of the driver that has them.`,
        });
      return (text?.split('\n') ?? []).map((line) => ({
        text: `${driver} ${device}: ${path.split('/').at(-1)!} ${line}`,
        where: "the driver's counter in debugfs",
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
  const earlier = read();
  if (earlier.length === 0) return [];
  await job.pause(0, 1, INTERRUPT_SAMPLE_MS);
  return read().flatMap(({ number, handlers, total }) => {
    const before = earlier.find((each) => each.number === number);
    return before ? { number, name: handlers.join(', '), total, recent: total - before.total } : [];
  });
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
  const statuses = withStatus ? askDrivers(parts, camera, unread) : undefined;
  // The log is read after the drivers have answered, so that their answers are decoded too.
  const ofStream = parts.streamer.logOf(node);
  const log = attempt(() => ofStream?.read() ?? withKernelLog(system, 'boot', (all) => all.read()));
  if (!log.ok) unread.add(log.failure);
  const fileLines = readDebugFiles(system, camera, withStatus, unread);
  return {
    node,
    devices: camera.devices.map(({ driver, device }) =>
      driver === device ? device : `${driver} ${device}`.trim(),
    ),
    isKnown: receiversOf(camera).length > 0,
    since: log.ok ? (ofStream ? 'stream' : 'boot') : undefined,
    ...explainCameraLog(camera, log.ok ? log.value : [], fileLines),
    interrupts,
    statuses,
    unread: unread.failures,
  };
}
